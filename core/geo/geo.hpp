// Positions on WGS84, distances in real metres, and a flat plane for geometry within a site.
#pragma once

#include <cmath>
#include <span>

namespace centipede {

struct GeoPoint {
    double lat = 0;
    double lon = 0;

    [[nodiscard]] bool isValid() const { return std::abs(lat) <= 90 && std::abs(lon) <= 180; }
    bool operator==(const GeoPoint&) const = default;
};

/// Metres east and north of a plane's centre.
struct Point {
    double x = 0;
    double y = 0;

    Point operator+(Point other) const { return {x + other.x, y + other.y}; }
    Point operator-(Point other) const { return {x - other.x, y - other.y}; }
    Point operator*(double factor) const { return {x * factor, y * factor}; }
};

inline double squaredDistance(Point a, Point b) {
    const Point between = a - b;
    return between.x * between.x + between.y * between.y;
}

inline double distance(Point a, Point b) {
    return std::sqrt(squaredDistance(a, b));
}

/// Along the geodesic.
double distanceM(GeoPoint a, GeoPoint b);

/// The mean direction from the Earth's centre, which is right across the date line too.
GeoPoint centreOf(std::span<const GeoPoint> points);

/// An azimuthal equidistant projection. Distances from its centre are exact; others are too long by
/// under one part in a million within 15 km of it.
class LocalPlane {
public:
    explicit LocalPlane(GeoPoint centre) : centre_(centre) {}

    [[nodiscard]] Point toPlane(GeoPoint position) const;
    [[nodiscard]] GeoPoint toGlobe(Point point) const;

private:
    GeoPoint centre_;
};

} // namespace centipede
