// Shades the map by what an attack centred on each place would lose.
#pragma once

#include "maps/map_scene.hpp"

#include <QQuickItem>

namespace centipede::maps {

/// Clear where nothing is lost, and strongest at 1.
QColor heatColour(double share, const MapColours& colours);
/// A pixel for each cell, scaled to the worst.
QImage heatImage(const HeatMap& heat, const MapColours& colours);
QRectF placeOfHeat(const HeatMap& heat, const View& view);

class HeatLayer : public QQuickItem {
    Q_OBJECT
    QML_ELEMENT
    Q_PROPERTY(centipede::maps::MapScene* scene MEMBER scene_ NOTIFY changed REQUIRED)
    Q_PROPERTY(centipede::maps::Viewport* viewport MEMBER viewport_ NOTIFY changed REQUIRED)
    Q_PROPERTY(centipede::maps::MapColours colours MEMBER colours_ NOTIFY changed)

public:
    explicit HeatLayer(QQuickItem* parent = nullptr);

Q_SIGNALS:
    void changed();

protected:
    void componentComplete() override;
    QSGNode* updatePaintNode(QSGNode* old, UpdatePaintNodeData* data) override;

private:
    void repaint();

    MapScene* scene_ = nullptr;
    Viewport* viewport_ = nullptr;
    MapColours colours_;
    QImage image_;
    bool imageChanged_ = false;
};

} // namespace centipede::maps
