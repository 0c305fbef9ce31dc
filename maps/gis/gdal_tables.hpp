// Camera lists in the formats that GDAL reads, and the projections that it knows.
#pragma once

#include "maps/gis/import.hpp"

namespace centipede::gis {

/// Judged by the first bytes, since files are often misnamed. The rest is delimited text.
bool isForGdal(std::string_view bytes);

/// `path` finds the files that lie beside a Shapefile.
Result<ListFile> readWithGdal(const Path& path, std::string bytes);

struct Projection {
    /// Not for two threads at once.
    Unprojection unproject;
    bool inMetres = false;
};

Result<Projection> projectionOf(int epsg);

} // namespace centipede::gis
