// Shows an image in the scene graph, on the software back end as well as on a GPU.
#pragma once

#include <QImage>

class QQuickWindow;
class QSGNode;

namespace centipede::maps {

/// For `updatePaintNode`. Uploads the image only if it has `changed`. Null for a null image.
QSGNode* updateImageNode(QQuickWindow& window, QSGNode* old, const QImage& image, bool changed,
                         const QRectF& place, bool stretched = true);

} // namespace centipede::maps
