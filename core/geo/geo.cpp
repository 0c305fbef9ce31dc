#include "core/geo/geo.hpp"

#include <GeographicLib/AzimuthalEquidistant.hpp>
#include <GeographicLib/Geodesic.hpp>
#include <GeographicLib/Math.hpp>
#include <algorithm>
#include <functional>

namespace centipede {
namespace {

const GeographicLib::AzimuthalEquidistant& projection() {
    static const GeographicLib::AzimuthalEquidistant instance(GeographicLib::Geodesic::WGS84());
    return instance;
}

double quantile(std::vector<double> values, double share) {
    const auto at = values.begin() +
                    static_cast<std::ptrdiff_t>(share * static_cast<double>(values.size() - 1));
    std::ranges::nth_element(values, at);
    return *at;
}

} // namespace

double distanceM(GeoPoint a, GeoPoint b) {
    double metres = 0;
    GeographicLib::Geodesic::WGS84().Inverse(a.lat, a.lon, b.lat, b.lon, metres);
    return metres;
}

GeoPoint centreOf(std::span<const GeoPoint> points) {
    using GeographicLib::Math;
    double x = 0;
    double y = 0;
    double z = 0;
    for (const GeoPoint& point : points) {
        x += Math::cosd(point.lat) * Math::cosd(point.lon);
        y += Math::cosd(point.lat) * Math::sind(point.lon);
        z += Math::sind(point.lat);
    }
    return {.lat = Math::atan2d(z, std::hypot(x, y)), .lon = Math::atan2d(y, x)};
}

GeoPoint middleOf(std::span<const GeoPoint> points) {
    std::vector<double> lats;
    std::vector<double> lons;
    for (const GeoPoint point : points) {
        lats.push_back(point.lat);
        lons.push_back(point.lon);
    }
    return points.empty() ? GeoPoint() : GeoPoint{quantile(lats, 0.5), quantile(lons, 0.5)};
}

std::vector<bool> findOutliers(std::span<const GeoPoint> points) {
    std::vector<double> distances(points.size());
    std::ranges::transform(points, distances.begin(), std::bind_front(distanceM, middleOf(points)));
    const double far = points.empty() ? 0 : std::max(25'000.0, 4 * quantile(distances, 0.9));
    std::vector<bool> outliers;
    for (const double each : distances) {
        outliers.push_back(each > far);
    }
    return outliers;
}

std::vector<GeoPoint> withoutOutliers(std::span<const GeoPoint> points) {
    const std::vector<bool> outliers = findOutliers(points);
    std::vector<GeoPoint> near;
    for (std::size_t i = 0; i < points.size(); ++i) {
        if (!outliers[i]) {
            near.push_back(points[i]);
        }
    }
    return near;
}

Point LocalPlane::toPlane(GeoPoint position) const {
    Point point;
    projection().Forward(centre_.lat, centre_.lon, position.lat, position.lon, point.x, point.y);
    return point;
}

GeoPoint LocalPlane::toGlobe(Point point) const {
    GeoPoint position;
    projection().Reverse(centre_.lat, centre_.lon, point.x, point.y, position.lat, position.lon);
    return position;
}

} // namespace centipede
