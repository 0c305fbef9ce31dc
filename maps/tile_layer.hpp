// The raster base map. It fetches only the tiles in view, and only from the scene's source.
// QtLocation's own tile plugin is not used: until it is told otherwise, it calls OpenStreetMap.
#pragma once

#include "maps/map_scene.hpp"

#include <QCache>
#include <QNetworkAccessManager>
#include <QQuickPaintedItem>
#include <QTimer>

#include <map>
#include <set>

namespace centipede::maps {

class TileLayer : public QQuickPaintedItem {
    Q_OBJECT
    QML_ELEMENT
    Q_PROPERTY(centipede::maps::MapScene* scene MEMBER scene_ NOTIFY changed REQUIRED)
    Q_PROPERTY(centipede::maps::Viewport* viewport MEMBER viewport_ NOTIFY changed REQUIRED)
    Q_PROPERTY(centipede::maps::MapColours colours MEMBER colours_ NOTIFY changed)
    Q_PROPERTY(bool settled READ isSettled NOTIFY progressed)
    /// Why no tile shows, if none does.
    Q_PROPERTY(QString problem MEMBER problem_ NOTIFY progressed)

public:
    explicit TileLayer(QQuickItem* parent = nullptr);

    void paint(QPainter* painter) override;
    [[nodiscard]] bool isSettled() const { return pending_.empty() && !pause_.isActive(); }

Q_SIGNALS:
    void changed();
    void progressed();

protected:
    void componentComplete() override;

private:
    void useSource();
    void follow();
    void fetchWhatIsInView();
    void fetch(Tile tile);
    void take(Tile tile, QNetworkReply& reply);
    [[nodiscard]] QImage find(Tile tile) const;

    MapScene* scene_ = nullptr;
    Viewport* viewport_ = nullptr;
    MapColours colours_;
    TileSource source_;
    QString lastFailure_;
    QString problem_;
    /// Nothing is asked for until the map has rested.
    QTimer pause_;
    QCache<QUrl, QImage> images_;
    std::set<Tile> missing_;
    /// It exists only while there is a source, and owns the replies.
    std::unique_ptr<QNetworkAccessManager> network_;
    std::map<Tile, QNetworkReply*> pending_;
};

} // namespace centipede::maps
