#include "maps/marker_icon.hpp"

#include <QPainter>

namespace centipede::maps {

MarkerIcon::MarkerIcon(QQuickItem* parent) : QQuickPaintedItem(parent) {
    setImplicitSize(markerSize, markerSize);
    connect(this, &MarkerIcon::changed, this, [this] { update(); });
}

void MarkerIcon::paint(QPainter* painter) {
    painter->translate(width() / 2, height() / 2);
    painter->scale(width() / markerSize, height() / markerSize);
    paintMarker(*painter, {marker_, shadeOf(share_)}, colours_);
}

} // namespace centipede::maps
