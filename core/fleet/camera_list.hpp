// Turns an operator's table of cameras into a fleet, and accounts for every row.
#pragma once

#include "core/base/files.hpp"
#include "core/fleet/csv.hpp"
#include "core/fleet/fleet.hpp"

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

inline constexpr std::size_t maxCameraListBytes = 64 * mebibyte;

/// Needs `lat` and `lon` columns; reads `id`, `name` and `holders` where they exist.
Result<CameraList> camerasFromTable(const Table& table);
Result<CameraList> readCameraCsv(const Path& file);

} // namespace centipede
