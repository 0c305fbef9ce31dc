// Whatever has a picture for a VideoSurface. GUI thread.
#pragma once

#include "core/media/video_decoder.hpp"

#include <QImage>
#include <QObject>
#include <QtQml/qqmlregistration.h>

namespace centipede::ui {

class PictureSource : public QObject {
    Q_OBJECT
    QML_ELEMENT
    QML_UNCREATABLE("The workspace has its kinds")

public:
    /// Null while there is none.
    [[nodiscard]] virtual const QImage& image() const = 0;

Q_SIGNALS:
    void frameChanged();
};

/// Any thread.
inline QImage toImage(const Picture& picture) {
    return QImage(reinterpret_cast<const uchar*>(picture.pixels.data()), picture.width,
                  picture.height, QImage::Format_RGB32)
        .copy();
}

} // namespace centipede::ui
