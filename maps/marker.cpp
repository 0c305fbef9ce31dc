#include "maps/marker.hpp"

#include <QPainter>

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

void paintMarker(QPainter& painter, Marker::State state, const MapColours& colours) {
    using enum Marker::State;
    painter.setRenderHint(QPainter::Antialiasing);
    switch (state) {
    case Starting:
        paintDisc(painter, 5, colours.surface, stroke(colours.faintText, 2));
        break;
    case Recording:
        paintDisc(painter, 6.5, colours.good, stroke(colours.surface, 2));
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
        paintTriangle(painter, colours.surface, colours.danger, colours.danger);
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

} // namespace centipede::maps
