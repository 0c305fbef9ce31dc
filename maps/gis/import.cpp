#include "maps/gis/import.hpp"

#include "core/base/text.hpp"
#include "core/fleet/encoding.hpp"
#include "maps/gis/gdal_tables.hpp"

namespace centipede::gis {
namespace {

Error unusable(const Path& path, const Error& why) {
    return {Fault::BadInput,
            fmt::format("{} is not a usable camera list: {}", path.native(), why.message)};
}

Result<ListFile> readRows(const Path& path, const std::string& bytes, const std::string& encoding) {
    if (bytes.substr(0, 200).contains(R"("centipede-plan")")) {
        return fail(Fault::BadInput, "it is a saved plan, which needs no importing");
    }
    if (isForGdal(bytes)) {
        return readWithGdal(path, bytes);
    }
    CENTIPEDE_TRY(const DecodedText decoded, decodeText(bytes, encoding));
    ListFile file{.path = path};
    CENTIPEDE_TRY(file.table, parseCsv(decoded.text));
    if (!decoded.guessedEncoding.empty()) {
        file.warnings.push_back(fmt::format(
            "it is not UTF-8, and was read as {}. If the names look wrong, save it as UTF-8",
            decoded.guessedEncoding));
    }
    return file;
}

} // namespace

Result<ListFile> readListFile(const Path& path, const std::string& encoding) {
    const auto bytes = readFile(path, maxListBytes);
    if (!bytes) {
        return fail(Fault::BadInput, "{}", bytes.error().message);
    }
    return readRows(path, *bytes, encoding).transform_error(std::bind_front(unusable, path));
}

Result<Layout> findListLayout(const ListFile& file, std::optional<int> epsg) {
    CENTIPEDE_TRY(const Projection projection, epsg ? projectionOf(*epsg) : Projection());
    return findLayout(file.table, projection.inMetres);
}

Result<CameraList> camerasFromFile(const ListFile& file, const Layout& layout,
                                   std::optional<int> epsg) {
    CENTIPEDE_TRY(const Projection projection, epsg ? projectionOf(*epsg) : Projection());
    CENTIPEDE_TRY(CameraList list, camerasFromTable(file.table, layout, projection.unproject)
                                       .transform_error(std::bind_front(unusable, file.path)));
    list.warnings.insert(list.warnings.begin(), file.warnings.begin(), file.warnings.end());
    return list;
}

Result<Import> importCameraList(const Path& path, const ImportOptions& options) {
    CENTIPEDE_TRY(const ListFile file, readListFile(path, options.encoding));
    Import import;
    CENTIPEDE_TRY(import.layout, findListLayout(file, options.epsg));
    for (const auto& [field, column] : options.columns) {
        CENTIPEDE_CHECK(
            import.layout.choose(field, column).transform_error(std::bind_front(unusable, path)));
    }
    CENTIPEDE_TRY(import.list, camerasFromFile(file, import.layout, options.epsg));
    return import;
}

} // namespace centipede::gis
