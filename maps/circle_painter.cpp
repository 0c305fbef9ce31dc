#include "maps/circle_painter.hpp"

#include <QPainter>

#include <algorithm>
#include <numbers>

namespace centipede::maps {
namespace {

constexpr double marginPixels = 17;
constexpr int roundingSteps = 20;
constexpr std::size_t mostCirclesNamed = 60;

/// Andrew's monotone chain.
QPolygonF hullOf(QPolygonF points) {
    std::ranges::sort(points, {}, [](QPointF point) { return std::pair(point.x(), point.y()); });
    QPolygonF hull;
    for (int side = 0; side < 2; ++side) {
        const qsizetype start = hull.size();
        for (const QPointF point : std::as_const(points)) {
            while (hull.size() >= start + 2) {
                const QPointF last = hull.back() - hull[hull.size() - 2];
                const QPointF next = point - hull.back();
                if (last.x() * next.y() > last.y() * next.x()) {
                    break;
                }
                hull.pop_back();
            }
            hull.push_back(point);
        }
        hull.pop_back();
        std::ranges::reverse(points);
    }
    return hull;
}

QPolygonF outlineOf(const MapCircle& circle, const std::vector<QPointF>& points) {
    QPolygonF members;
    for (const std::size_t member : circle.members) {
        members.push_back(points[member]);
    }
    QPolygonF around;
    for (const QPointF corner : hullOf(members)) {
        for (int step = 0; step < roundingSteps; ++step) {
            const double angle = 2 * std::numbers::pi * step / roundingSteps;
            around.push_back(corner + marginPixels * QPointF(std::cos(angle), std::sin(angle)));
        }
    }
    return hullOf(around);
}

} // namespace

void paintCircles(QPainter& painter, const QRectF& bounds, const std::vector<QPointF>& points,
                  const std::vector<MapCircle>& circles, const MapColours& colours) {
    QColor tint = colours.accent;
    tint.setAlphaF(0.1F);
    QColor rim = colours.accent;
    rim.setAlphaF(0.6F);
    for (const MapCircle& circle : circles) {
        const QPolygonF outline = outlineOf(circle, points);
        if (!outline.boundingRect().intersects(bounds)) {
            continue;
        }
        painter.setPen(QPen(rim, 1.2));
        painter.setBrush(tint);
        painter.drawPolygon(outline);
        if (circles.size() <= mostCirclesNamed) {
            const QString name = painter.fontMetrics().elidedText(circle.name, Qt::ElideRight, 120);
            QRectF tag(0, 0, painter.fontMetrics().horizontalAdvance(name) + 12,
                       painter.fontMetrics().height() + 2);
            tag.moveCenter(std::ranges::min(outline, {}, &QPointF::y));
            painter.setBrush(colours.surface);
            painter.drawRoundedRect(tag, 4, 4);
            painter.setPen(colours.accent);
            painter.drawText(tag, Qt::AlignCenter, name);
        }
    }
}

} // namespace centipede::maps
