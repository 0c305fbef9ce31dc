#include "maps/image_node.hpp"

#include <QQuickWindow>
#include <QSGImageNode>

#include <memory>

namespace centipede::maps {

QSGNode* updateImageNode(QQuickWindow& window, QSGNode* old, const QImage& image, bool changed,
                         const QRectF& place, bool stretched) {
    std::unique_ptr<QSGImageNode> node(static_cast<QSGImageNode*>(old));
    if (image.isNull()) {
        return nullptr;
    }
    if (!node) {
        node.reset(window.createImageNode());
        node->setOwnsTexture(true);
        node->setFiltering(stretched ? QSGTexture::Linear : QSGTexture::Nearest);
        changed = true;
    }
    if (changed) {
        node->setTexture(window.createTextureFromImage(image));
        node->setSourceRect(image.rect());
    }
    node->setRect(place);
    return node.release();
}

} // namespace centipede::maps
