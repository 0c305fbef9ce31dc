#include "maps/link_painter.hpp"

#include <QPainter>

namespace centipede::maps {
namespace {

/// Dashes are laid along the whole of a line, however much of it is off the map.
constexpr double longestDashedPixels = 6000;
constexpr double shortestLabelledPixels = 110;

QPen penFor(LinkQuality::Grade grade, std::size_t among, const MapColours& colours) {
    if (grade == LinkQuality::Grade::Good) {
        QColor colour = colours.good;
        colour.setAlphaF(among > 400 ? 0.15F : among > 40 ? 0.35F : 1.0F);
        return {colour, among > 40 ? 1 : 1.8};
    }
    return grade == LinkQuality::Grade::Fair ? QPen(colours.warning, 1.8, Qt::DashLine)
                                             : QPen(colours.danger, 2.4, Qt::DotLine);
}

} // namespace

void paintLinks(QPainter& painter, const QRectF& bounds, const std::vector<QPointF>& points,
                const std::vector<MapLink>& links, const MapColours& colours) {
    for (const MapLink& link : links) {
        const QLineF line(points[link.from], points[link.to]);
        if (QRectF(line.p1(), line.p2())
                .normalized()
                .marginsAdded(QMarginsF() + 1)
                .intersects(bounds)) {
            QPen pen = penFor(link.grade, links.size(), colours);
            pen.setStyle(line.length() > longestDashedPixels ? Qt::SolidLine : pen.style());
            painter.setPen(pen);
            painter.drawLine(line);
        }
    }
    std::vector<QRectF> taken;
    for (const MapLink& link : links) {
        const QLineF line(points[link.from], points[link.to]);
        if (link.label.isEmpty() || line.length() < shortestLabelledPixels) {
            continue;
        }
        QRectF tag(0, 0, painter.fontMetrics().horizontalAdvance(link.label) + 12,
                   painter.fontMetrics().height() + 2);
        for (const double along : {0.65, 0.8, 0.5}) {
            tag.moveCenter(line.pointAt(along));
            if (std::ranges::none_of(taken,
                                     [&](const QRectF& other) { return other.intersects(tag); })) {
                painter.setPen(QPen(penFor(link.grade, 1, colours).color(), 1));
                painter.setBrush(colours.surface);
                painter.drawRoundedRect(tag, 4, 4);
                painter.setPen(colours.text);
                painter.drawText(tag, Qt::AlignCenter, link.label);
                taken.push_back(tag);
                break;
            }
        }
    }
}

} // namespace centipede::maps
