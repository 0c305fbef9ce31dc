// What one attack would lose, for every place that it could strike.
#pragma once

#include "core/analysis/losses.hpp"

namespace centipede {

struct HeatMap {
    /// The outer corners. Cells are equal squares in the Mercator projection.
    GeoPoint northWest;
    GeoPoint southEast;
    std::size_t columns = 0;
    std::size_t rows = 0;
    /// Cameras expected to lose their footage to an attack on each cell's centre, row by row from
    /// the north.
    std::vector<double> lost;

    [[nodiscard]] GeoPoint centreOfCell(std::size_t cell) const;
    [[nodiscard]] std::size_t worstCell() const;
};

/// It covers the site, far outliers aside, and a margin. The shape's centre is ignored.
Result<HeatMap> makeHeatMap(const Ground& ground, const Schedule& schedule, Disc shape,
                            const Progress& progress = {});

} // namespace centipede
