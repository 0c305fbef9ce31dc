// Reads streets and outlines to draw under the cameras. No Qt; any thread.
#pragma once

#include "core/base/files.hpp"
#include "core/geo/base_map.hpp"

namespace centipede::gis {

inline constexpr std::size_t maxBaseMapPoints = 3'000'000;

/// GeoJSON, KML, KMZ, a Shapefile or a GeoPackage. Each feature's kind is judged by its attributes.
Result<BaseMap> readBaseMap(const Path& path);

} // namespace centipede::gis
