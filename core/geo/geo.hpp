// Positions on WGS84, distances in real metres, and a flat plane for geometry within a site.
#pragma once

#include <cmath>
#include <span>
#include <vector>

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

/// For each position, whether it lies far from the rest: over 25 km from their middle, and over
/// four times as far as nine in ten of them. Such a position is usually a slip in the list.
std::vector<bool> findOutliers(std::span<const GeoPoint> points);
std::vector<GeoPoint> withoutOutliers(std::span<const GeoPoint> points);
/// The median latitude and longitude, which outliers do not move.
GeoPoint middleOf(std::span<const GeoPoint> points);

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
