#include "ui/video_surface.hpp"

#include "maps/image_node.hpp"

namespace centipede::ui {

VideoSurface::VideoSurface(QQuickItem* parent) : QQuickItem(parent) {
    setFlag(ItemHasContents);
    connect(this, &QQuickItem::widthChanged, this, &VideoSurface::repaint);
    connect(this, &QQuickItem::heightChanged, this, &VideoSurface::repaint);
    connect(this, &QQuickItem::visibleChanged, this, &VideoSurface::repaint);
}

void VideoSurface::setSource(PictureSource* source) {
    if (source_) {
        source_->disconnect(this);
    }
    source_ = source;
    if (source_) {
        connect(source_, &PictureSource::frameChanged, this, &VideoSurface::repaint);
    }
    repaint();
    Q_EMIT sourceChanged();
}

void VideoSurface::repaint() {
    if (isVisible()) {
        update();
    }
}

QSGNode* VideoSurface::updatePaintNode(QSGNode* old, UpdatePaintNodeData* /*data*/) {
    const QImage image = source_ ? source_->image() : QImage();
    QRectF place(QPointF(), QSizeF(image.size()).scaled(size(), Qt::KeepAspectRatio));
    place.moveCenter(boundingRect().center());
    return maps::updateImageNode(*window(), old, image, true, place);
}

} // namespace centipede::ui
