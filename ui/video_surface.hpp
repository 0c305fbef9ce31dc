// Shows a player's picture, as large as fits. It needs no GPU, so it works with no display too.
#pragma once

#include "ui/player.hpp"

#include <QQuickItem>

namespace centipede::ui {

class VideoSurface : public QQuickItem {
    Q_OBJECT
    QML_ELEMENT
    Q_PROPERTY(centipede::ui::Player* player MEMBER player_ NOTIFY playerChanged REQUIRED)

public:
    explicit VideoSurface(QQuickItem* parent = nullptr);

Q_SIGNALS:
    void playerChanged();

protected:
    void componentComplete() override;
    QSGNode* updatePaintNode(QSGNode* old, UpdatePaintNodeData* data) override;

private:
    Player* player_ = nullptr;
};

} // namespace centipede::ui
