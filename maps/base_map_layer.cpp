#include "maps/base_map_layer.hpp"

#include "maps/image_node.hpp"

#include <QQuickWindow>

namespace centipede::maps {

BaseMapLayer::BaseMapLayer(QQuickItem* parent) : QQuickItem(parent) {
    setFlag(ItemHasContents);
}

void BaseMapLayer::componentComplete() {
    QQuickItem::componentComplete();
    connect(this, &BaseMapLayer::changed, this, &BaseMapLayer::refresh);
    connect(scene_, &MapScene::baseMapChanged, this, &BaseMapLayer::refresh);
    connect(viewport_, &Viewport::changed, this, &BaseMapLayer::refresh);
    refresh();
}

QRectF BaseMapLayer::placeOfPainting() const {
    const View now = viewport_->view();
    QRectF place(QPointF(), shown_.view.size * (now.scale / shown_.view.scale));
    place.moveCenter(now.toScreen(shown_.view.centre));
    return place;
}

void BaseMapLayer::refresh() {
    if (scene_ == nullptr || viewport_ == nullptr || window() == nullptr) {
        return;
    }
    place_ = placeOfPainting();
    update();
    Painting wanted{.features = scene_->isBare() ? nullptr : scene_->baseMap(),
                    .style = {colours_, font_, window()->effectiveDevicePixelRatio()},
                    .view = viewport_->view(),
                    .image = {}};
    const QRectF needed(QPointF(), wanted.view.size);
    const QRectF inner = place_.marginsRemoved(QMarginsF() + baseMapMargin / 2);
    const bool good =
        wanted.features == shown_.features &&
        (!wanted.features || (wanted.style == shown_.style &&
                              wanted.view.scale == shown_.view.scale && inner.contains(needed)));
    if (painting_ || good || needed.isEmpty()) {
        return;
    }
    painting_ = true;
    Q_EMIT settledChanged();
    wanted.view.size = wanted.view.size.grownBy(QMarginsF() + baseMapMargin);
    pool_.start([this, wanted]() mutable {
        if (wanted.features) {
            wanted.image = paintBaseMap(*wanted.features, wanted.view, wanted.style);
        }
        QMetaObject::invokeMethod(this, [this, wanted] {
            shown_ = wanted;
            imageChanged_ = true;
            painting_ = false;
            refresh();
            Q_EMIT settledChanged();
        });
    });
}

QSGNode* BaseMapLayer::updatePaintNode(QSGNode* old, UpdatePaintNodeData* /*data*/) {
    return updateImageNode(*window(), old, shown_.image, std::exchange(imageChanged_, false),
                           place_);
}

} // namespace centipede::maps
