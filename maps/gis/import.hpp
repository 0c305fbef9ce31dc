// Reads an operator's camera list, in whatever format it comes. No Qt; any thread.
#pragma once

#include "core/base/files.hpp"
#include "core/fleet/camera_list.hpp"

namespace centipede::gis {

inline constexpr std::size_t maxListBytes = 256 * mebibyte;

/// A file's rows, before any column is given a meaning.
struct ListFile {
    Path path;
    Table table;
    std::vector<std::string> warnings;
};

/// Delimited text, xlsx, GeoJSON, KML, KMZ, GPX, a Shapefile (also zipped) or a GeoPackage.
/// Geometries become a last column, on WGS84 where the file names its projection.
Result<ListFile> readListFile(const Path& path, const std::string& encoding = {});

/// `epsg` is the system that the coordinates are in, if not WGS84.
Result<Layout> findListLayout(const ListFile& file, std::optional<int> epsg);
Result<CameraList> camerasFromFile(const ListFile& file, const Layout& layout,
                                   std::optional<int> epsg);

struct ImportOptions {
    /// Overrules what is found; see Layout::choose.
    std::map<Field, std::string> columns;
    std::optional<int> epsg;
    std::string encoding;
};

struct Import {
    Layout layout;
    CameraList list;
};

/// All of the above in turn.
Result<Import> importCameraList(const Path& path, const ImportOptions& options = {});

} // namespace centipede::gis
