#include "core/analysis/heat_map.hpp"

#include <algorithm>
#include <numbers>

namespace centipede {
namespace {

/// Along the longer side. A small fleet can afford a finer grid.
std::size_t cellsAcross(std::size_t cameras) {
    return cameras <= 2000 ? 160 : 96;
}

constexpr double degree = std::numbers::pi / 180;

/// Mercator's northing, in degrees of longitude.
double stretched(double lat) {
    return std::asinh(std::tan(std::clamp(lat, -85.0, 85.0) * degree)) / degree;
}

double unstretched(double northing) {
    return std::atan(std::sinh(northing * degree)) / degree;
}

HeatMap gridOver(std::span<const GeoPoint> positions, double marginM, std::size_t across) {
    const GeoPoint middle = centreOf(positions);
    std::vector<Point> points;
    for (const GeoPoint position : positions) {
        points.push_back({std::remainder(position.lon - middle.lon, 360), stretched(position.lat)});
    }
    const auto [west, east] = std::ranges::minmax(points, {}, &Point::x);
    const auto [south, north] = std::ranges::minmax(points, {}, &Point::y);
    const double margin =
        std::min(marginM / (111'320 * std::max(0.05, std::cos(middle.lat * degree))), 20.0);
    const double width = std::min(east.x - west.x + 2 * margin, 359.0);
    const double height = north.y - south.y + 2 * margin;
    const double cell = std::max(width, height) / static_cast<double>(across);
    const double columns = std::max(std::floor(width / cell), 1.0);
    const double rows = std::ceil(height / cell);
    const Point corner{middle.lon + (west.x + east.x - columns * cell) / 2,
                       (south.y + north.y + rows * cell) / 2};
    return {.northWest = {unstretched(corner.y), corner.x},
            .southEast = {unstretched(corner.y - rows * cell), corner.x + columns * cell},
            .columns = static_cast<std::size_t>(columns),
            .rows = static_cast<std::size_t>(rows)};
}

} // namespace

GeoPoint HeatMap::centreOfCell(std::size_t cell) const {
    const auto share = [](std::size_t at, std::size_t of) {
        return (static_cast<double>(at) + 0.5) / static_cast<double>(of);
    };
    const double northing =
        std::lerp(stretched(northWest.lat), stretched(southEast.lat), share(cell / columns, rows));
    const double lon = std::lerp(northWest.lon, southEast.lon, share(cell % columns, columns));
    return {unstretched(northing), std::remainder(lon, 360)};
}

std::size_t HeatMap::worstCell() const {
    return static_cast<std::size_t>(std::ranges::max_element(lost) - lost.begin());
}

Result<HeatMap> makeHeatMap(const Ground& ground, const Schedule& schedule, Disc shape,
                            const Progress& progress) {
    // No attack centred farther out than its radius destroys anything.
    HeatMap map = gridOver(withoutOutliers(ground.positions()), std::max(shape.radiusM, 10.0),
                           cellsAcross(ground.size()));
    std::vector<Attack> attacks;
    for (std::size_t cell = 0; cell < map.columns * map.rows; ++cell) {
        shape.centre = map.centreOfCell(cell);
        attacks.push_back({shape});
    }
    CENTIPEDE_TRY(ExpectedLosses losses,
                  expectedLosses(ground, std::array{&schedule}, attacks, progress));
    map.lost = std::move(losses.lost.front());
    return map;
}

} // namespace centipede
