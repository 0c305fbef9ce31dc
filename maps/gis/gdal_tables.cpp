#include "maps/gis/gdal_tables.hpp"

#include "core/base/c_handle.hpp"
#include "core/base/text.hpp"

#include <cpl_http.h>
#include <cpl_string.h>
#include <cpl_vsi.h>
#include <gdal.h>
#include <ogr_api.h>
#include <ogr_srs_api.h>

#include <algorithm>
#include <atomic>
#include <mutex>

namespace centipede::gis {
namespace {

using namespace std::string_view_literals;

constexpr std::uint64_t maxUnpackedBytes = 1024 * mebibyte;
constexpr std::size_t maxCells = 20'000'000;
constexpr std::string_view zipMark = "PK\3\4";
constexpr std::string_view shapefileMark = "\0\0\x27\x0a"sv;
constexpr std::string_view sqliteMark = "SQLite format 3";

using ReferenceHandle = CHandle<void, OSRDestroySpatialReference>;
using Transformation = std::shared_ptr<void>;

void prepareGdal() {
    static std::once_flag once;
    std::call_once(once, [] {
        CPLSetErrorHandler(CPLQuietErrorHandler);
        // Headers are found by the same rules as in delimited text.
        CPLSetConfigOption("OGR_XLSX_HEADERS", "DISABLE");
        CPLSetConfigOption("OGR_XLSX_FIELD_TYPES", "STRING");
        CPLSetConfigOption("LIBKML_EXTERNAL_STYLE", "NO");
        OSRSetPROJEnableNetwork(0);
        CPLHTTPSetFetchCallback(
            [](const char*, CSLConstList, GDALProgressFunc, void*, CPLHTTPFetchWriteFunc, void*,
               void*) {
                auto* refused = static_cast<CPLHTTPResult*>(CPLCalloc(1, sizeof(CPLHTTPResult)));
                refused->nStatus = 1;
                return refused;
            },
            nullptr);
        GDALAllRegister();
    });
    CPLErrorReset();
}

/// The first character of a text, past any byte-order mark and white space.
char firstCharacter(std::string_view bytes) {
    const std::size_t at = bytes.find_first_not_of("\xef\xbb\xbf \t\r\n");
    return at == std::string_view::npos ? '\0' : bytes[at];
}

/// Files that only GDAL can see, for as long as this lives.
class MemoryFolder {
public:
    MemoryFolder() = default;
    MemoryFolder(const MemoryFolder&) = delete;
    MemoryFolder& operator=(const MemoryFolder&) = delete;
    ~MemoryFolder() { VSIRmdirRecursive(path_.c_str()); }

    std::string add(std::string_view extension, std::string_view bytes) {
        std::string name = fmt::format("{}/list.{}", path_, extension);
        if (VSILFILE* file = VSIFOpenL(name.c_str(), "wb")) {
            VSIFWriteL(bytes.data(), 1, bytes.size(), file);
            VSIFCloseL(file);
        }
        return name;
    }

private:
    static inline std::atomic<unsigned> made = 0;
    std::string path_ = fmt::format("/vsimem/centipede-{}", ++made);
};

Result<std::string> placeArchive(MemoryFolder& folder, std::string_view bytes) {
    const std::string archive = "/vsizip/" + folder.add("zip", bytes);
    const CPLStringList entries(VSIReadDirRecursive(archive.c_str()));
    std::uint64_t unpacked = 0;
    std::map<std::string, std::string> firstOfKind;
    for (const char* inner : entries) {
        const std::string entry = archive + '/' + inner;
        VSIStatBufL facts{};
        unpacked +=
            VSIStatL(entry.c_str(), &facts) == 0 ? static_cast<std::uint64_t>(facts.st_size) : 0;
        firstOfKind.emplace(entry.ends_with("xl/workbook.xml")
                                ? ".xlsx"
                                : lowerAscii(Path(entry).extension().native()),
                            entry);
    }
    if (unpacked > maxUnpackedBytes) {
        return fail(Fault::BadInput, "it unpacks to more than {} MiB", maxUnpackedBytes / mebibyte);
    }
    if (firstOfKind.contains(".xlsx") || firstOfKind.contains(".kml")) {
        return folder.add(firstOfKind.contains(".xlsx") ? "xlsx" : "kmz", bytes);
    }
    if (!firstOfKind.contains(".shp")) {
        return fail(Fault::BadInput,
                    "the archive is damaged, or is not xlsx, KMZ or a zipped Shapefile");
    }
    return firstOfKind.at(".shp");
}

/// Returns the name for GDAL to open.
Result<std::string> place(MemoryFolder& folder, const Path& path, std::string bytes) {
    if (bytes.starts_with(zipMark)) {
        return placeArchive(folder, bytes);
    }
    if (bytes.starts_with(shapefileMark)) {
        for (const auto& [lower, upper] :
             {std::pair{"shx", "SHX"}, {"dbf", "DBF"}, {"prj", "PRJ"}, {"cpg", "CPG"}}) {
            const Path beside =
                Path(path).replace_extension(path.extension() == ".SHP" ? upper : lower);
            if (const auto content = readFile(beside, maxListBytes)) {
                folder.add(lower, *content);
            }
        }
        return folder.add("shp", bytes);
    }
    if (firstCharacter(bytes) != '<') {
        return folder.add(bytes.starts_with(sqliteMark) ? "gpkg" : "geojson", bytes);
    }
    // Some publishers capitalise this KML element, and its values would be passed over.
    for (const std::string_view tag : {"<Value>", "</Value>"}) {
        for (std::size_t at = bytes.find(tag); at != std::string::npos;
             at = bytes.find(tag, at + 1)) {
            bytes[at + tag.find('V')] = 'v';
        }
    }
    return folder.add(std::string_view(bytes).substr(0, 2000).contains("<gpx") ? "gpx" : "kml",
                      bytes);
}

Transformation toWgs84(OGRSpatialReferenceH from) {
    const ReferenceHandle wgs84(OSRNewSpatialReference(nullptr));
    OSRSetWellKnownGeogCS(wgs84.get(), "WGS84");
    OSRSetAxisMappingStrategy(wgs84.get(), OAMS_TRADITIONAL_GIS_ORDER);
    if (from == nullptr || OSRIsSame(from, wgs84.get()) != 0) {
        return nullptr;
    }
    return {OCTNewCoordinateTransformation(from, wgs84.get()), OCTDestroyCoordinateTransformation};
}

std::optional<GeoPoint> transform(const Transformation& transformation, Point point) {
    const bool done =
        !transformation || OCTTransform(transformation.get(), 1, &point.x, &point.y, nullptr) != 0;
    return done ? std::optional(GeoPoint{.lat = point.y, .lon = point.x}) : std::nullopt;
}

/// A point as WKT. Any other shape gives its kind, which becomes the reason for skipping it.
std::string describe(OGRGeometryH geometry, const Transformation& transformation) {
    if (geometry != nullptr && wkbFlatten(OGR_G_GetGeometryType(geometry)) == wkbMultiPoint &&
        OGR_G_GetGeometryCount(geometry) == 1) {
        geometry = OGR_G_GetGeometryRef(geometry, 0);
    }
    if (geometry == nullptr || OGR_G_IsEmpty(geometry) != 0) {
        return {};
    }
    if (wkbFlatten(OGR_G_GetGeometryType(geometry)) != wkbPoint) {
        return OGR_G_GetGeometryName(geometry);
    }
    const auto position =
        transform(transformation, {OGR_G_GetX(geometry, 0), OGR_G_GetY(geometry, 0)});
    return position ? fmt::format("POINT ({} {})", position->lon, position->lat)
                    : "outside its projection";
}

/// Gathers layers into one table. Layers with geometry share columns by name, under one header.
class TableBuilder {
public:
    Status add(OGRLayerH layer) {
        OGRFeatureDefnH definition = OGR_L_GetLayerDefn(layer);
        const bool spatial = OGR_L_GetGeomType(layer) != wkbNone;
        std::vector<std::size_t> columns;
        for (int field = 0; field < OGR_FD_GetFieldCount(definition); ++field) {
            columns.push_back(columnOf(OGR_Fld_GetNameRef(OGR_FD_GetFieldDefn(definition, field))));
        }
        const std::size_t geometry = spatial ? columnOf("geometry") : 0;
        const Transformation transformation = toWgs84(OGR_L_GetSpatialRef(layer));
        while (const CHandle<void, OGR_F_Destroy> feature{OGR_L_GetNextFeature(layer)}) {
            if (header_.size() > maxColumns || rows_.size() >= maxRows ||
                rows_.size() * header_.size() > maxCells) {
                return fail(Fault::BadInput, "it has more than {} columns, {} rows or {} cells",
                            maxColumns, maxRows, maxCells);
            }
            // A sheet's features are numbered as its rows are.
            Row row{.number = spatial ? rows_.size() + 1
                                      : static_cast<std::size_t>(OGR_F_GetFID(feature.get())),
                    .cells = std::vector<std::string>(header_.size())};
            for (std::size_t field = 0; field < columns.size(); ++field) {
                row.cells[columns[field]] =
                    trim(OGR_F_GetFieldAsString(feature.get(), static_cast<int>(field)));
            }
            if (spatial) {
                row.cells[geometry] = describe(OGR_F_GetGeometryRef(feature.get()), transformation);
            }
            if (spatial || !std::ranges::all_of(row.cells, &std::string::empty)) {
                rows_.push_back(std::move(row));
            }
        }
        return {};
    }

    Table finish(bool withHeader) {
        if (withHeader) {
            rows_.insert(rows_.begin(), {.number = 0, .cells = header_});
        }
        return std::move(rows_);
    }

private:
    std::size_t columnOf(const std::string& name) {
        const auto [entry, isNew] = columns_.try_emplace(name, header_.size());
        if (isNew) {
            header_.push_back(name);
        }
        return entry->second;
    }

    std::map<std::string, std::size_t> columns_;
    std::vector<std::string> header_;
    Table rows_;
};

/// The longest sheet that has positions, or failing that the longest.
Status readBestSheet(GDALDatasetH workbook, ListFile& file) {
    std::pair<bool, std::size_t> best;
    const int sheets = GDALDatasetGetLayerCount(workbook);
    for (int index = 0; index < sheets; ++index) {
        OGRLayerH sheet = GDALDatasetGetLayer(workbook, index);
        TableBuilder builder;
        CENTIPEDE_CHECK(builder.add(sheet));
        Table table = builder.finish(false);
        if (const std::pair score(sheets == 1 || findLayout(table).hasPosition(), table.size());
            score > best) {
            best = score;
            file.table = std::move(table);
            file.warnings.assign(sheets > 1 ? 1 : 0,
                                 fmt::format("of its {} sheets, only {} was read", sheets,
                                             quote(OGR_L_GetName(sheet))));
        }
    }
    return {};
}

Status readLayers(GDALDatasetH dataset, bool gpx, ListFile& file) {
    TableBuilder builder;
    for (int index = 0; index < GDALDatasetGetLayerCount(dataset); ++index) {
        OGRLayerH layer = GDALDatasetGetLayer(dataset, index);
        const OGRwkbGeometryType shape = wkbFlatten(OGR_L_GetGeomType(layer));
        const bool mayHavePoints =
            shape == wkbUnknown || shape == wkbPoint || shape == wkbMultiPoint;
        // A GPX file's other points are those of routes and tracks.
        if (gpx ? OGR_L_GetName(layer) == "waypoints"sv
                : mayHavePoints || GDALDatasetGetLayerCount(dataset) == 1) {
            CENTIPEDE_CHECK(builder.add(layer));
        }
    }
    file.table = builder.finish(true);
    return {};
}

} // namespace

bool isForGdal(std::string_view bytes) {
    return bytes.starts_with(zipMark) || bytes.starts_with(shapefileMark) ||
           bytes.starts_with(sqliteMark) || firstCharacter(bytes) == '{' ||
           firstCharacter(bytes) == '<';
}

Result<ListFile> readWithGdal(const Path& path, std::string bytes) {
    prepareGdal();
    MemoryFolder folder;
    CENTIPEDE_TRY(const std::string name, place(folder, path, std::move(bytes)));
    constexpr std::array<const char*, 7> drivers{"XLSX",           "GeoJSON", "LIBKML", "GPX",
                                                 "ESRI Shapefile", "GPKG",    nullptr};
    const CHandle<void, GDALClose> dataset(GDALOpenEx(
        name.c_str(), GDAL_OF_VECTOR | GDAL_OF_READONLY, drivers.data(), nullptr, nullptr));
    ListFile file{.path = path};
    if (dataset) {
        CPLErrorReset();
        CENTIPEDE_CHECK(name.ends_with(".xlsx")
                            ? readBestSheet(dataset.get(), file)
                            : readLayers(dataset.get(), name.ends_with(".gpx"), file));
    }
    // A file that breaks off half-way must not pass for a shorter list.
    if (!dataset || CPLGetLastErrorType() >= CE_Failure) {
        const std::string_view reason = CPLGetLastErrorMsg();
        return fail(Fault::BadInput, "it does not read as {}{}{}",
                    Path(name).extension().native().substr(1), reason.empty() ? "" : ": ",
                    printable(reason, 300));
    }
    return file;
}

Result<Projection> projectionOf(int epsg) {
    prepareGdal();
    const ReferenceHandle reference(OSRNewSpatialReference(nullptr));
    if (OSRImportFromEPSG(reference.get(), epsg) != OGRERR_NONE) {
        return fail(Fault::BadInput, "there is no coordinate system EPSG:{}", epsg);
    }
    OSRSetAxisMappingStrategy(reference.get(), OAMS_TRADITIONAL_GIS_ORDER);
    return Projection{.unproject = std::bind_front(transform, toWgs84(reference.get())),
                      .inMetres = OSRIsProjected(reference.get()) != 0};
}

} // namespace centipede::gis
