// The vector base map, as one item. It is painted on another thread, with a margin; while the map
// moves, the last painting is slid and stretched, so panning never waits for it.
#pragma once

#include "maps/base_map_painter.hpp"
#include "maps/map_scene.hpp"

#include <QQuickItem>
#include <QThreadPool>

namespace centipede::maps {

class BaseMapLayer : public QQuickItem {
    Q_OBJECT
    QML_ELEMENT
    Q_PROPERTY(centipede::maps::MapScene* scene MEMBER scene_ NOTIFY changed REQUIRED)
    Q_PROPERTY(centipede::maps::Viewport* viewport MEMBER viewport_ NOTIFY changed REQUIRED)
    Q_PROPERTY(centipede::maps::MapColours colours MEMBER colours_ NOTIFY changed)
    Q_PROPERTY(QFont font MEMBER font_ NOTIFY changed)
    /// What is shown is sharp and complete.
    Q_PROPERTY(bool settled READ isSettled NOTIFY settledChanged)

public:
    explicit BaseMapLayer(QQuickItem* parent = nullptr);

    [[nodiscard]] bool isSettled() const { return !painting_; }

Q_SIGNALS:
    void changed();
    void settledChanged();

protected:
    void componentComplete() override;
    QSGNode* updatePaintNode(QSGNode* old, UpdatePaintNodeData* data) override;

private:
    struct Painting {
        std::shared_ptr<const BaseMap> features;
        BaseMapStyle style;
        View view;
        QImage image;
    };

    void refresh();
    [[nodiscard]] QRectF placeOfPainting() const;

    MapScene* scene_ = nullptr;
    Viewport* viewport_ = nullptr;
    MapColours colours_;
    QFont font_;
    Painting shown_;
    QRectF place_;
    bool imageChanged_ = false;
    bool painting_ = false;
    /// Last, so that it waits for its work before the rest is destroyed.
    QThreadPool pool_;
};

} // namespace centipede::maps
