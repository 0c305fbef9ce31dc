// Shows a picture, as large as fits. It needs no GPU, so it works with no display too.
#pragma once

#include "ui/picture_source.hpp"

#include <QPointer>
#include <QQuickItem>

namespace centipede::ui {

class VideoSurface : public QQuickItem {
    Q_OBJECT
    QML_ELEMENT
    Q_PROPERTY(centipede::ui::PictureSource* source READ source WRITE setSource NOTIFY sourceChanged
                   REQUIRED)

public:
    explicit VideoSurface(QQuickItem* parent = nullptr);

    [[nodiscard]] PictureSource* source() const { return source_; }
    void setSource(PictureSource* source);

Q_SIGNALS:
    void sourceChanged();

protected:
    QSGNode* updatePaintNode(QSGNode* old, UpdatePaintNodeData* data) override;

private:
    void repaint();

    QPointer<PictureSource> source_;
};

} // namespace centipede::ui
