#include "maps/map_scene.hpp"

#include <algorithm>

namespace centipede::maps {

void MapScene::setSite(std::vector<MapCamera> cameras, std::shared_ptr<const BaseMap> baseMap,
                       QString credit) {
    setBaseMap(std::move(baseMap), {}, std::move(credit));
    setCameras(std::move(cameras));
    Q_EMIT siteChanged();
}

void MapScene::setCameras(std::vector<MapCamera> cameras) {
    cameras_ = std::move(cameras);
    looks_.assign(cameras_.size(), {});
    selected_ = -1;
    holders_.clear();
    owners_.clear();
    circles_.clear();
    links_.clear();
    std::vector<GeoPoint> positions;
    for (const MapCamera& camera : cameras_) {
        if (!camera.offSite) {
            positions.push_back(fromWorld(camera.world));
        }
    }
    bounds_ = positions.empty() ? bounds_ : worldBounds(withoutOutliers(positions));
    Q_EMIT markersChanged();
}

void MapScene::nudge(int camera, const QGeoCoordinate& to) {
    if (const auto index = static_cast<std::size_t>(camera);
        index < cameras_.size() && to.isValid()) {
        cameras_[index].world = toWorld(toGeoPoint(to));
        Q_EMIT markersChanged();
    }
}

void MapScene::setBaseMap(std::shared_ptr<const BaseMap> features, TileSource tiles,
                          QString credit) {
    baseMap_ = std::move(features);
    tiles_ = std::move(tiles);
    credit_ = std::move(credit);
    Q_EMIT baseMapChanged();
}

void MapScene::setHeat(std::shared_ptr<const HeatMap> heat) {
    if (heat != heat_) {
        heat_ = std::move(heat);
        Q_EMIT heatChanged();
    }
}

void MapScene::setPins(std::vector<QPointF> pins) {
    if (pins != pins_) {
        pins_ = std::move(pins);
        Q_EMIT markersChanged();
    }
}

void MapScene::setCircles(std::vector<MapCircle> circles) {
    if (circles != circles_) {
        circles_ = std::move(circles);
        Q_EMIT markersChanged();
    }
}

void MapScene::setLinks(std::vector<MapLink> links) {
    if (links != links_) {
        links_ = std::move(links);
        Q_EMIT markersChanged();
    }
}

void MapScene::setFlows(const std::vector<MapFlow>& flows) {
    const bool hadSome = !std::exchange(flows_, {}).empty();
    for (const MapFlow& flow : flows) {
        flows_.append(
            QVariantMap{{"from", QVariant::fromValue(positionOf(static_cast<int>(flow.from)))},
                        {"to", QVariant::fromValue(positionOf(static_cast<int>(flow.to)))},
                        {"repair", flow.repair}});
    }
    if (hadSome || !flows.empty()) {
        Q_EMIT flowsChanged();
    }
}

void MapScene::setStates(const std::vector<Marker::State>& states) {
    std::vector<MarkerLook> looks;
    for (const Marker::State state : states) {
        looks.push_back({state});
    }
    setLooks(std::move(looks));
}

std::vector<Marker::State> MapScene::states() const {
    std::vector<Marker::State> states(looks_.size());
    std::ranges::transform(looks_, states.begin(), &MarkerLook::state);
    return states;
}

void MapScene::setLooks(std::vector<MarkerLook> looks) {
    if (looks != looks_ && looks.size() == cameras_.size()) {
        looks_ = std::move(looks);
        Q_EMIT markersChanged();
    }
    QList<int> shown;
    for (const MarkerLook look : looks_) {
        if (!shown.contains(static_cast<int>(look.state))) {
            shown.append(static_cast<int>(look.state));
        }
    }
    std::ranges::sort(shown);
    if (std::exchange(markersShown_, shown) != shown) {
        Q_EMIT markersShownChanged();
    }
}

void MapScene::setSelection(int camera, std::vector<MapHolder> holders,
                            std::vector<std::size_t> owners) {
    if (camera != selected_ || holders != holders_ || owners != owners_) {
        selected_ = camera;
        holders_ = std::move(holders);
        owners_ = std::move(owners);
        Q_EMIT markersChanged();
    }
}

double MapScene::zoomToFit(double width, double height) const {
    constexpr double closest = 18;
    const double span =
        std::max(bounds_.width() / std::max(width, 1.0), bounds_.height() / std::max(height, 1.0));
    return span > 0 ? std::min(closest, -std::log2(span * 256)) : closest;
}

QGeoCoordinate MapScene::positionOf(int camera) const {
    const auto index = static_cast<std::size_t>(camera);
    return index < cameras_.size() ? toCoordinate(fromWorld(cameras_[index].world))
                                   : QGeoCoordinate();
}

} // namespace centipede::maps
