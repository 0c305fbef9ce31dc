// All that the map shows. The console fills it in, and the layers draw it. GUI thread.
#pragma once

#include "core/geo/base_map.hpp"
#include "maps/marker.hpp"
#include "maps/viewport.hpp"

#include <memory>

namespace centipede::maps {

struct MapCamera {
    QPointF world;
    QString label;
};

struct MapHolder {
    std::size_t camera = 0;
    bool gone = false;

    bool operator==(const MapHolder&) const = default;
};

class MapScene : public QObject {
    Q_OBJECT
    QML_ELEMENT
    QML_UNCREATABLE("The console makes it")
    Q_PROPERTY(QString credit READ credit NOTIFY siteChanged)
    Q_PROPERTY(QGeoCoordinate centre READ centre NOTIFY siteChanged)
    /// The states that some camera is in, for the legend.
    Q_PROPERTY(QList<int> markersShown MEMBER markersShown_ NOTIFY markersShownChanged)

public:
    using QObject::QObject;

    void setSite(std::vector<MapCamera> cameras, std::shared_ptr<const BaseMap> baseMap,
                 QString credit);
    void setStates(std::vector<Marker::State> states);
    /// -1 for none.
    void setSelection(int camera, std::vector<MapHolder> holders);

    [[nodiscard]] const std::vector<MapCamera>& cameras() const { return cameras_; }
    [[nodiscard]] const std::vector<Marker::State>& states() const { return states_; }
    [[nodiscard]] int selected() const { return selected_; }
    [[nodiscard]] const std::vector<MapHolder>& holders() const { return holders_; }
    [[nodiscard]] const std::shared_ptr<const BaseMap>& baseMap() const { return baseMap_; }
    [[nodiscard]] QString credit() const { return credit_; }
    [[nodiscard]] QGeoCoordinate centre() const {
        return toCoordinate(fromWorld(bounds_.center()));
    }

    /// The zoom at which every camera fits in that many pixels.
    Q_INVOKABLE [[nodiscard]] double zoomToFit(double width, double height) const;
    Q_INVOKABLE [[nodiscard]] QGeoCoordinate positionOf(int camera) const;

Q_SIGNALS:
    void siteChanged();
    void markersChanged();
    void markersShownChanged();

private:
    std::vector<MapCamera> cameras_;
    std::vector<Marker::State> states_;
    QList<int> markersShown_;
    int selected_ = -1;
    std::vector<MapHolder> holders_;
    std::shared_ptr<const BaseMap> baseMap_;
    QString credit_;
    QRectF bounds_{0.5, 0.5, 0, 0};
};

} // namespace centipede::maps
