#include "maps/map_scene.hpp"

#include <QPolygonF>

#include <algorithm>
#include <set>

namespace centipede::maps {

void MapScene::setSite(std::vector<MapCamera> cameras, std::shared_ptr<const BaseMap> baseMap,
                       QString credit) {
    cameras_ = std::move(cameras);
    baseMap_ = std::move(baseMap);
    credit_ = std::move(credit);
    states_.assign(cameras_.size(), Marker::State::Starting);
    selected_ = -1;
    holders_.clear();
    QPolygonF points;
    for (const MapCamera& camera : cameras_) {
        // On the first camera's side of the date line.
        const double turns = std::round(camera.world.x() - cameras_.front().world.x());
        points.append(camera.world - QPointF(turns, 0));
    }
    bounds_ = points.isEmpty() ? bounds_ : points.boundingRect();
    Q_EMIT siteChanged();
    Q_EMIT markersChanged();
}

void MapScene::setStates(std::vector<Marker::State> states) {
    if (states != states_ && states.size() == cameras_.size()) {
        states_ = std::move(states);
        Q_EMIT markersChanged();
    }
    QList<int> shown;
    for (const Marker::State state : std::set(states_.begin(), states_.end())) {
        shown.append(static_cast<int>(state));
    }
    if (std::exchange(markersShown_, shown) != shown) {
        Q_EMIT markersShownChanged();
    }
}

void MapScene::setSelection(int camera, std::vector<MapHolder> holders) {
    if (camera != selected_ || holders != holders_) {
        selected_ = camera;
        holders_ = std::move(holders);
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
