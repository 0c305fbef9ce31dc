// Turns an operator's table of cameras into a fleet, and accounts for every row.
#pragma once

#include "core/fleet/fleet.hpp"
#include "core/fleet/layout.hpp"

#include <functional>

namespace centipede {

struct SkippedRow {
    std::size_t row = 0;
    std::string reason;
};

struct CameraList {
    Fleet fleet;
    std::vector<SkippedRow> skipped;
    std::vector<std::string> warnings;
};

/// From a projection's easting and northing; nothing where it does not reach.
using Unprojection = std::function<std::optional<GeoPoint>(Point)>;

/// With no `unproject`, the coordinates are degrees on WGS84.
Result<CameraList> camerasFromTable(const Table& table, const Layout& layout,
                                    const Unprojection& unproject = {});

/// From UTF-8, with the columns found by `findLayout`.
Result<CameraList> camerasFromCsv(std::string_view text);

} // namespace centipede
