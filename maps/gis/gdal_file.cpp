#include "maps/gis/gdal_file.hpp"

#include "core/base/c_handle.hpp"
#include "core/base/text.hpp"
#include "maps/gis/gdal_tables.hpp"

#include <cpl_http.h>
#include <cpl_string.h>
#include <cpl_vsi.h>

#include <atomic>
#include <mutex>

namespace centipede::gis {
namespace {

using namespace std::string_view_literals;

constexpr std::uint64_t maxUnpackedBytes = 1024 * mebibyte;
constexpr std::string_view zipMark = "PK\3\4";
constexpr std::string_view shapefileMark = "\0\0\x27\x0a"sv;
constexpr std::string_view sqliteMark = "SQLite format 3";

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

} // namespace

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

bool isForGdal(std::string_view bytes) {
    return bytes.starts_with(zipMark) || bytes.starts_with(shapefileMark) ||
           bytes.starts_with(sqliteMark) || firstCharacter(bytes) == '{' ||
           firstCharacter(bytes) == '<';
}

Status withGdalFile(const Path& path, std::string bytes,
                    const std::function<Status(GDALDatasetH, std::string_view suffix)>& read) {
    prepareGdal();
    MemoryFolder folder;
    CENTIPEDE_TRY(const std::string name, place(folder, path, std::move(bytes)));
    constexpr std::array<const char*, 7> drivers{"XLSX",           "GeoJSON", "LIBKML", "GPX",
                                                 "ESRI Shapefile", "GPKG",    nullptr};
    const CHandle<void, GDALClose> dataset(GDALOpenEx(
        name.c_str(), GDAL_OF_VECTOR | GDAL_OF_READONLY, drivers.data(), nullptr, nullptr));
    const std::string suffix = Path(name).extension().native().substr(1);
    if (dataset) {
        CPLErrorReset();
        CENTIPEDE_CHECK(read(dataset.get(), suffix));
    }
    if (!dataset || CPLGetLastErrorType() >= CE_Failure) {
        const std::string_view reason = CPLGetLastErrorMsg();
        return fail(Fault::BadInput, "it does not read as {}{}{}", suffix,
                    reason.empty() ? "" : ": ", printable(reason, 300));
    }
    return {};
}

Transformation toWgs84(OGRSpatialReferenceH from) {
    const CHandle<void, OSRDestroySpatialReference> wgs84(OSRNewSpatialReference(nullptr));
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

} // namespace centipede::gis
