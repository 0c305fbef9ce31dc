#include "maps/marker.hpp"

#include <QPainter>
#include <algorithm>
#include <map>

namespace centipede::maps {
namespace {

/// A destroyed camera is dark in either theme.
constexpr QColor unlit(0x14, 0x17, 0x1c);

QPen stroke(const QColor& colour, double width) {
    return {colour, width, Qt::SolidLine, Qt::RoundCap, Qt::RoundJoin};
}

void paintDisc(QPainter& painter, double radius, const QColor& fill, const QPen& pen) {
    painter.setBrush(fill);
    painter.setPen(pen);
    painter.drawEllipse(QPointF(), radius, radius);
}

QColor blend(const QColor& from, const QColor& to, float share) {
    return QColor::fromRgbF(std::lerp(from.redF(), to.redF(), share),
                            std::lerp(from.greenF(), to.greenF(), share),
                            std::lerp(from.blueF(), to.blueF(), share));
}

void paintCross(QPainter& painter, QPointF centre, double arm) {
    painter.setPen(stroke(QColor(0xc5, 0xcb, 0xd3), 1.6));
    painter.drawLine(centre - QPointF(arm, arm), centre + QPointF(arm, arm));
    painter.drawLine(centre - QPointF(arm, -arm), centre + QPointF(arm, -arm));
}

void paintTriangle(QPainter& painter, const QColor& fill, const QColor& line, const QColor& mark) {
    painter.setBrush(fill);
    painter.setPen(stroke(line, 2));
    painter.drawPolygon(QPolygonF{{0, -9}, {9.5, 7.5}, {-9.5, 7.5}});
    painter.setPen(stroke(mark, 2));
    painter.drawLine(QPointF(0, -2.8), QPointF(0, 1.2));
    painter.drawPoint(QPointF(0, 4.6));
}

} // namespace

quint8 shadeOf(double share) {
    const double between = std::ceil(std::clamp(share, 0.0, 1.0) * (markerShades - 2));
    return share >= 1 ? markerShades - 1 : static_cast<quint8>(between);
}

void paintMarker(QPainter& painter, MarkerLook look, const MapColours& colours) {
    using enum Marker::State;
    const float strength = static_cast<float>(look.shade) / (markerShades - 1);
    painter.setRenderHint(QPainter::Antialiasing);
    switch (look.state) {
    case Starting:
        paintDisc(painter, 5, colours.surface, stroke(colours.faintText, 2));
        break;
    case Recording:
        paintDisc(painter, 6.5, colours.good, stroke(colours.surface, 2));
        break;
    case Planned:
        paintDisc(painter, 6, colours.good, stroke(colours.surface, 2));
        break;
    case Store:
        painter.setBrush(colours.good);
        painter.setPen(stroke(colours.surface, 2));
        painter.drawRoundedRect(QRectF(-8, -8, 16, 16), 3, 3);
        painter.setPen(stroke(colours.surface, 1.5));
        painter.drawLines({QLineF(-4, -2.5, 4, -2.5), QLineF(-4, 2.5, 4, 2.5)});
        break;
    case Carrier:
        painter.setBrush(colours.accent);
        painter.setPen(stroke(colours.surface, 1.5));
        painter.drawPolygon(QPolygonF{{-10, -6}, {4, -6}, {10, -0.5}, {10, 5}, {-10, 5}});
        painter.drawEllipse(QPointF(-5, 5), 3, 3);
        painter.drawEllipse(QPointF(5, 5), 3, 3);
        break;
    case Load:
        paintDisc(painter, 3.5 + 5 * strength, blend(colours.surface, colours.accent, strength),
                  stroke(look.shade == markerShades - 1 ? colours.surface : colours.accent, 1.5));
        break;
    case Silent:
        painter.setBrush(colours.warning);
        painter.setPen(stroke(colours.surface, 2));
        painter.drawPolygon(QPolygonF{{0, -9}, {9, 0}, {0, 9}, {-9, 0}});
        break;
    case Targeted:
        paintDisc(painter, 7, colours.surface, stroke(colours.warning, 2));
        paintDisc(painter, 3, colours.warning, Qt::NoPen);
        break;
    case Destroyed:
        paintDisc(painter, 7.5, unlit, stroke(colours.faintText, 1.5));
        paintCross(painter, {}, 2.8);
        break;
    case Doomed:
        paintTriangle(painter, blend(colours.surface, colours.danger, 0.8F * strength * strength),
                      blend(colours.warning, colours.danger, 0.25F + 0.75F * strength),
                      colours.text);
        break;
    case DestroyedAndLost:
        paintTriangle(painter, unlit, colours.danger, Qt::transparent);
        paintCross(painter, {0, 2.2}, 2.3);
        break;
    case Lost:
        paintTriangle(painter, colours.danger, colours.danger, Qt::white);
        break;
    }
}

void paintMarkers(QPainter& painter, const QRectF& bounds, std::span<const QPointF> points,
                  std::span<const MarkerLook> looks, const MapColours& colours) {
    const QRectF near = bounds.marginsAdded(QMarginsF() + markerSize / 2);
    const double ratio = painter.deviceTransform().m11();
    const QTransform toDevice = painter.deviceTransform();
    std::map<MarkerLook, std::vector<QPoint>> places;
    QPolygonF shown;
    int alarming = 0;
    for (std::size_t i = 0; i < points.size(); ++i) {
        if (near.contains(points[i])) {
            places[looks[i]].push_back(toDevice.map(points[i]).toPoint());
            shown.append(points[i]);
            alarming += looks[i].state >= Marker::State::Doomed ? 1 : 0;
        }
    }
    const QSizeF spread = shown.boundingRect().size().expandedTo(bounds.size() / 4);
    const auto scaleFor = [&](qsizetype count) {
        const double room = spread.width() * spread.height() / 2500 /
                            static_cast<double>(std::max<qsizetype>(count, 1));
        return count <= 80 ? 1
                           : std::clamp(std::round(12 * std::pow(room, 0.27)) / 12, 1.0 / 3, 1.0);
    };

    // Each look is drawn once and then stamped on whole pixels, which is many times faster.
    painter.save();
    painter.setRenderHint(QPainter::Antialiasing, false);
    painter.setTransform(toDevice.inverted() * painter.transform());
    for (const auto& [look, at] : places) {
        // A few alarming ones stay large in any crowd.
        const double scale = scaleFor(
            look.state >= Marker::State::Doomed && alarming <= 30 ? alarming : shown.size());
        const int half = static_cast<int>(std::ceil(markerSize / 2 * scale * ratio));
        QImage stamp(2 * half, 2 * half, QImage::Format_ARGB32_Premultiplied);
        stamp.fill(Qt::transparent);
        QPainter stamper(&stamp);
        stamper.translate(half, half);
        stamper.scale(scale * ratio, scale * ratio);
        paintMarker(stamper, look, colours);
        stamper.end();
        for (const QPoint point : at) {
            painter.drawImage(point - QPoint(half, half), stamp);
        }
    }
    painter.restore();
}

} // namespace centipede::maps
