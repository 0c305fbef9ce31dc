// One marker as an item, so that lists and the legend look exactly like the map.
#pragma once

#include "maps/marker.hpp"

#include <QQuickPaintedItem>

namespace centipede::maps {

class MarkerIcon : public QQuickPaintedItem {
    Q_OBJECT
    QML_ELEMENT
    Q_PROPERTY(centipede::maps::Marker::State marker MEMBER marker_ NOTIFY changed)
    /// From 0 to 1, for the markers that are shaded.
    Q_PROPERTY(double share MEMBER share_ NOTIFY changed)
    Q_PROPERTY(centipede::maps::MapColours colours MEMBER colours_ NOTIFY changed)

public:
    explicit MarkerIcon(QQuickItem* parent = nullptr);

    void paint(QPainter* painter) override;

Q_SIGNALS:
    void changed();

private:
    Marker::State marker_ = Marker::State::Starting;
    double share_ = 1;
    MapColours colours_;
};

} // namespace centipede::maps
