#include "core/geo/geo.hpp"

#include <GeographicLib/AzimuthalEquidistant.hpp>
#include <GeographicLib/Geodesic.hpp>
#include <GeographicLib/Math.hpp>

namespace centipede {
namespace {

const GeographicLib::AzimuthalEquidistant& projection() {
    static const GeographicLib::AzimuthalEquidistant instance(GeographicLib::Geodesic::WGS84());
    return instance;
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
