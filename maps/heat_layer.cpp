#include "maps/heat_layer.hpp"

#include "maps/image_node.hpp"

namespace centipede::maps {

QColor heatColour(double share, const MapColours& colours) {
    const auto along = static_cast<float>(std::clamp(share, 0.0, 1.0));
    return QColor::fromRgbF(std::lerp(colours.warning.redF(), colours.danger.redF(), along),
                            std::lerp(colours.warning.greenF(), colours.danger.greenF(), along),
                            std::lerp(colours.warning.blueF(), colours.danger.blueF(), along),
                            share > 0 ? 0.1F + 0.62F * along : 0);
}

QImage heatImage(const HeatMap& heat, const MapColours& colours) {
    // Less than this would paint the whole site over a loss that is all but impossible.
    constexpr double leastShown = 0.01;
    QImage image(static_cast<int>(heat.columns), static_cast<int>(heat.rows),
                 QImage::Format_ARGB32);
    const double worst = heat.lost[heat.worstCell()];
    for (std::size_t cell = 0; cell < heat.lost.size(); ++cell) {
        image.setPixelColor(
            static_cast<int>(cell % heat.columns), static_cast<int>(cell / heat.columns),
            heatColour(heat.lost[cell] < leastShown ? 0 : heat.lost[cell] / worst, colours));
    }
    return image.convertToFormat(QImage::Format_ARGB32_Premultiplied);
}

QRectF placeOfHeat(const HeatMap& heat, const View& view) {
    const QRectF world(toWorld(heat.northWest), toWorld(heat.southEast));
    QRectF place(QPointF(), world.size() * view.scale);
    place.moveCenter(view.toScreen(world.center()));
    return place;
}

HeatLayer::HeatLayer(QQuickItem* parent) : QQuickItem(parent) {
    setFlag(ItemHasContents);
}

void HeatLayer::componentComplete() {
    QQuickItem::componentComplete();
    connect(this, &HeatLayer::changed, this, &HeatLayer::repaint);
    connect(scene_, &MapScene::heatChanged, this, &HeatLayer::repaint);
    connect(viewport_, &Viewport::changed, this, &QQuickItem::update);
}

void HeatLayer::repaint() {
    image_ = scene_->heat() ? heatImage(*scene_->heat(), colours_) : QImage();
    imageChanged_ = true;
    update();
}

QSGNode* HeatLayer::updatePaintNode(QSGNode* old, UpdatePaintNodeData* /*data*/) {
    return updateImageNode(*window(), old, image_, std::exchange(imageChanged_, false),
                           scene_->heat() ? placeOfHeat(*scene_->heat(), viewport_->view())
                                          : QRectF());
}

} // namespace centipede::maps
