// All that the map shows. The console fills it in, and the layers draw it. GUI thread.
#pragma once

#include "core/geo/base_map.hpp"
#include "core/net/link_gauge.hpp"
#include "maps/marker.hpp"
#include "maps/viewport.hpp"

#include "core/analysis/heat_map.hpp"
#include "maps/tiles.hpp"
#include <QVariant>
#include <memory>

namespace centipede::maps {

struct MapCamera {
    QPointF world;
    QString label;
    /// The map is not fitted to take it in.
    bool offSite = false;
};

struct MapHolder {
    std::size_t camera = 0;
    bool gone = false;

    bool operator==(const MapHolder&) const = default;
};

/// Shards that are moving from one node to another.
struct MapFlow {
    std::size_t from = 0;
    std::size_t to = 0;
    bool repair = false;
};

struct MapCircle {
    QString name;
    std::vector<std::size_t> members;

    bool operator==(const MapCircle&) const = default;
};

/// From a camera to one of its holders.
struct MapLink {
    std::size_t from = 0;
    std::size_t to = 0;
    LinkQuality::Grade grade = LinkQuality::Grade::Good;
    /// Drawn beside it, if there is one.
    QString label;

    bool operator==(const MapLink&) const = default;
};

class MapScene : public QObject {
    Q_OBJECT
    QML_ELEMENT
    QML_UNCREATABLE("The console makes it")
    Q_PROPERTY(QString credit READ credit NOTIFY baseMapChanged)
    /// Its base map has nothing to draw.
    Q_PROPERTY(bool bare READ isBare NOTIFY baseMapChanged)
    Q_PROPERTY(QGeoCoordinate centre READ centre NOTIFY siteChanged)
    /// The states that some camera is in, for the legend.
    Q_PROPERTY(QList<int> markersShown MEMBER markersShown_ NOTIFY markersShownChanged)
    /// Each has from, to and repair.
    Q_PROPERTY(QVariantList flows MEMBER flows_ NOTIFY flowsChanged)

public:
    using QObject::QObject;

    void setSite(std::vector<MapCamera> cameras, std::shared_ptr<const BaseMap> baseMap,
                 QString credit);
    /// The same site with other cameras. The map stays where it is.
    void setCameras(std::vector<MapCamera> cameras);
    /// Shows a camera elsewhere while it is being dragged.
    Q_INVOKABLE void nudge(int camera, const QGeoCoordinate& to);
    /// Tiles, if there are any, cover the features.
    void setBaseMap(std::shared_ptr<const BaseMap> features, TileSource tiles, QString credit);
    void setHeat(std::shared_ptr<const HeatMap> heat);
    /// These two go when the cameras change.
    void setCircles(std::vector<MapCircle> circles);
    void setLinks(std::vector<MapLink> links);
    /// In the world. Labels keep clear of these pins and their captions.
    void setPins(std::vector<QPointF> pins);
    void setFlows(const std::vector<MapFlow>& flows);
    void setStates(const std::vector<Marker::State>& states);
    void setLooks(std::vector<MarkerLook> looks);
    /// -1 for none. The owners are the cameras whose shards it holds.
    void setSelection(int camera, std::vector<MapHolder> holders,
                      std::vector<std::size_t> owners = {});

    [[nodiscard]] const std::vector<MapCamera>& cameras() const { return cameras_; }
    [[nodiscard]] std::vector<Marker::State> states() const;
    [[nodiscard]] const std::vector<MarkerLook>& looks() const { return looks_; }
    [[nodiscard]] const std::vector<std::size_t>& owners() const { return owners_; }
    [[nodiscard]] const std::vector<MapCircle>& circles() const { return circles_; }
    [[nodiscard]] const std::vector<MapLink>& links() const { return links_; }
    [[nodiscard]] const std::vector<QPointF>& pins() const { return pins_; }
    [[nodiscard]] const TileSource& tiles() const { return tiles_; }
    [[nodiscard]] const std::shared_ptr<const HeatMap>& heat() const { return heat_; }
    [[nodiscard]] int selected() const { return selected_; }
    [[nodiscard]] const std::vector<MapHolder>& holders() const { return holders_; }
    [[nodiscard]] const std::shared_ptr<const BaseMap>& baseMap() const { return baseMap_; }
    [[nodiscard]] bool isBare() const { return baseMap_ && baseMap_->empty(); }
    [[nodiscard]] QString credit() const { return credit_; }
    [[nodiscard]] QGeoCoordinate centre() const {
        return toCoordinate(fromWorld(bounds_.center()));
    }

    /// The zoom at which every camera, far outliers aside, fits in that many pixels.
    Q_INVOKABLE [[nodiscard]] double zoomToFit(double width, double height) const;
    Q_INVOKABLE [[nodiscard]] QGeoCoordinate positionOf(int camera) const;

Q_SIGNALS:
    void siteChanged();
    void baseMapChanged();
    void heatChanged();
    void flowsChanged();
    void markersChanged();
    void markersShownChanged();

private:
    std::vector<MapCamera> cameras_;
    std::vector<MarkerLook> looks_;
    QList<int> markersShown_;
    QVariantList flows_;
    std::vector<MapCircle> circles_;
    std::vector<MapLink> links_;
    std::vector<QPointF> pins_;
    int selected_ = -1;
    std::vector<MapHolder> holders_;
    std::vector<std::size_t> owners_;
    TileSource tiles_;
    std::shared_ptr<const HeatMap> heat_;
    std::shared_ptr<const BaseMap> baseMap_;
    QString credit_;
    QRectF bounds_{0.5, 0.5, 0, 0};
};

} // namespace centipede::maps
