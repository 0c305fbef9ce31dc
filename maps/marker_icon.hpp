// One marker as an item, so that lists and the legend look exactly like the map.
#pragma once

#include "maps/marker.hpp"

#include <QQuickPaintedItem>

namespace centipede::maps {

class MarkerIcon : public QQuickPaintedItem {
    Q_OBJECT
    QML_ELEMENT
    Q_PROPERTY(centipede::maps::Marker::State marker MEMBER marker_ NOTIFY changed)
    Q_PROPERTY(centipede::maps::MapColours colours MEMBER colours_ NOTIFY changed)

public:
    explicit MarkerIcon(QQuickItem* parent = nullptr);

    void paint(QPainter* painter) override;

Q_SIGNALS:
    void changed();

private:
    Marker::State marker_ = Marker::State::Starting;
    MapColours colours_;
};

} // namespace centipede::maps
