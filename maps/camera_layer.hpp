// Every camera, the selected one's placement lines, and the names that matter, as one item. While
// the map is dragged, one painting with a margin is slid about.
#pragma once

#include "maps/clusters.hpp"

#include <QFont>
#include <QImage>
#include <QQuickItem>
#include <QTimer>

namespace centipede::maps {

class CameraLayer : public QQuickItem {
    Q_OBJECT
    QML_ELEMENT
    Q_PROPERTY(centipede::maps::MapScene* scene MEMBER scene_ NOTIFY changed REQUIRED)
    Q_PROPERTY(centipede::maps::Viewport* viewport MEMBER viewport_ NOTIFY changed REQUIRED)
    Q_PROPERTY(centipede::maps::MapColours colours MEMBER colours_ NOTIFY changed)
    Q_PROPERTY(QFont font MEMBER font_ NOTIFY changed)
    Q_PROPERTY(int hovered MEMBER hovered_ NOTIFY changed)
    Q_PROPERTY(bool clustered MEMBER clustered_ NOTIFY changed)

public:
    explicit CameraLayer(QQuickItem* parent = nullptr);

    /// What is in view.
    void paint(QPainter* painter);

    /// The nearest camera within reach of the point, or -1. Where several share the selected one's
    /// spot, the next of them, so that clicking again reaches them all.
    Q_INVOKABLE [[nodiscard]] int cameraAt(QPointF point) const;
    Q_INVOKABLE [[nodiscard]] bool isOn(int camera, QPointF point) const;
    /// How many cameras the cluster at the point stands for; zero if none is there.
    Q_INVOKABLE [[nodiscard]] int clusterAt(QPointF point) const;

Q_SIGNALS:
    void changed();

protected:
    void componentComplete() override;
    void updatePolish() override;
    QSGNode* updatePaintNode(QSGNode* old, UpdatePaintNodeData* data) override;
    void itemChange(ItemChange change, const ItemChangeData& data) override;

private:
    [[nodiscard]] const Clusters& clusters() const;
    void repaint();
    void paintView(QPainter& painter, const View& view) const;
    [[nodiscard]] QRectF placeOfPainting() const;
    void paintPlacement(QPainter& painter, const QRectF& bounds,
                        const std::vector<QPointF>& points) const;
    void paintSelected(QPainter& painter, const std::vector<QPointF>& points) const;
    void paintLabels(QPainter& painter, const QRectF& bounds,
                     const std::vector<QPointF>& points) const;

    MapScene* scene_ = nullptr;
    Viewport* viewport_ = nullptr;
    MapColours colours_;
    QFont font_;
    int hovered_ = -1;
    bool clustered_ = true;
    mutable Clusters clusters_;
    /// The scale that they were found for; zero once the markers have changed.
    mutable double clusteredAt_ = 0;
    QImage painting_;
    /// What it shows, margin included, and the view that it was painted for.
    View painted_;
    View paintedFor_;
    QRectF place_;
    QPointF lastCentre_;
    bool stale_ = true;
    bool repainted_ = false;
    /// Runs while the map is on the move. At rest, labels are fitted to its edges again.
    QTimer moving_;
};

} // namespace centipede::maps
