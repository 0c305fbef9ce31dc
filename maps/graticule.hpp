// The lines of latitude and longitude that stand in for a base map.
#pragma once

#include "maps/viewport.hpp"

namespace centipede::maps {

struct GridLine {
    /// Its x on the screen if it is a meridian, and otherwise its y.
    double at = 0;
    /// Empty where it would run into the map's furniture.
    QString label;
};

struct GridLines {
    std::vector<GridLine> meridians;
    std::vector<GridLine> parallels;
};

/// Those in view, at round degrees.
GridLines gridLinesIn(const View& view);

} // namespace centipede::maps
