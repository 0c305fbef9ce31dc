// Opens a user's file with GDAL. It is given bytes in memory, a fixed list of drivers and no
// network, so a file cannot lead it anywhere else. Only this folder includes this.
#pragma once

#include "core/base/files.hpp"
#include "core/geo/geo.hpp"

#include <gdal.h>
#include <ogr_api.h>
#include <ogr_srs_api.h>

#include <functional>
#include <memory>
#include <optional>

namespace centipede::gis {

void prepareGdal();

/// Calls `read` with the open file and its format's usual suffix. `path` finds the files that lie
/// beside a Shapefile. A file that breaks off half-way is an error.
Status withGdalFile(const Path& path, std::string bytes,
                    const std::function<Status(GDALDatasetH, std::string_view suffix)>& read);

/// Null where there is nothing to do.
using Transformation = std::shared_ptr<void>;

Transformation toWgs84(OGRSpatialReferenceH from);
std::optional<GeoPoint> transform(const Transformation& transformation, Point point);

} // namespace centipede::gis
