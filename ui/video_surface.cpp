#include "ui/video_surface.hpp"

#include "maps/image_node.hpp"

namespace centipede::ui {

VideoSurface::VideoSurface(QQuickItem* parent) : QQuickItem(parent) {
    setFlag(ItemHasContents);
}

void VideoSurface::componentComplete() {
    QQuickItem::componentComplete();
    const auto repaint = [this] {
        if (isVisible()) {
            update();
        }
    };
    connect(player_, &Player::frameChanged, this, repaint);
    connect(this, &QQuickItem::widthChanged, this, repaint);
    connect(this, &QQuickItem::heightChanged, this, repaint);
    connect(this, &QQuickItem::visibleChanged, this, repaint);
}

QSGNode* VideoSurface::updatePaintNode(QSGNode* old, UpdatePaintNodeData* /*data*/) {
    const QImage& image = player_->image();
    QRectF place(QPointF(), QSizeF(image.size()).scaled(size(), Qt::KeepAspectRatio));
    place.moveCenter(boundingRect().center());
    return maps::updateImageNode(*window(), old, image, true, place);
}

} // namespace centipede::ui
