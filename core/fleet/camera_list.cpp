#include "core/fleet/camera_list.hpp"

#include "core/base/text.hpp"

#include <algorithm>
#include <map>
#include <set>

namespace centipede {
namespace {

/// A title or notes may stand above the header.
constexpr std::size_t rowsSearchedForHeader = 20;
constexpr std::size_t absent = maxColumns;

struct Columns {
    std::size_t id = absent;
    std::size_t name = absent;
    std::size_t lat = absent;
    std::size_t lon = absent;
    std::size_t holders = absent;
};

Result<Columns> readHeader(const Row& header) {
    static const std::map<std::string_view, std::size_t Columns::*> known{
        {"id", &Columns::id},        {"camera_id", &Columns::id},    {"camera id", &Columns::id},
        {"name", &Columns::name},    {"holders", &Columns::holders}, {"lat", &Columns::lat},
        {"latitude", &Columns::lat}, {"lon", &Columns::lon},         {"lng", &Columns::lon},
        {"long", &Columns::lon},     {"longitude", &Columns::lon}};
    Columns columns;
    for (std::size_t column = 0; column < header.cells.size(); ++column) {
        const auto found = known.find(lowerAscii(header.cells[column]));
        if (found == known.end()) {
            continue;
        }
        std::size_t& slot = columns.*found->second;
        if (slot != absent) {
            return fail(Fault::BadInput, "the columns {} and {} mean the same. Remove one",
                        quote(header.cells[slot]), quote(header.cells[column]));
        }
        slot = column;
    }
    return columns;
}

Result<double> readDegrees(std::string_view cell, std::string_view what, double limit) {
    if (cell.empty()) {
        return fail(Fault::BadInput, "the {} is empty", what);
    }
    std::string text(cell);
    std::ranges::replace(text, ',', '.');
    if (constexpr std::string_view minus = "\u2212"; text.starts_with(minus)) {
        text.replace(0, minus.size(), "-");
    }
    const auto degrees = parseNumber(text);
    if (!degrees) {
        return fail(Fault::BadInput, "the {} {} is not a number of degrees", what, quote(cell));
    }
    if (std::abs(*degrees) > limit) {
        return fail(Fault::BadInput, "the {} {} is outside -{} to {}", what, cell, limit, limit);
    }
    return *degrees;
}

Result<Camera> readCamera(const Row& row, const Columns& columns) {
    Camera camera;
    CENTIPEDE_TRY(camera.position.lat, readDegrees(row.cell(columns.lat), "latitude", 90));
    CENTIPEDE_TRY(camera.position.lon, readDegrees(row.cell(columns.lon), "longitude", 180));
    if (camera.position == GeoPoint{}) {
        return fail(Fault::BadInput, "the position is 0, 0, which stands for unknown");
    }
    const std::string_view id = row.cell(columns.id);
    camera.id = CameraId(id.empty() ? fmt::format("row-{}", row.number) : std::string(id));
    CENTIPEDE_CHECK(checkCameraId(camera.id));
    for (const std::string_view word : split(row.cell(columns.name), " \t\r\n")) {
        camera.name += (camera.name.empty() ? "" : " ") + std::string(word);
    }
    camera.name = printable(camera.name);
    for (const std::string_view holder : split(row.cell(columns.holders), " ,;|\t\r\n")) {
        camera.givenHolders.emplace_back(std::string(holder));
    }
    return camera;
}

/// A repeated id gets a number, and never one that another row already uses.
void makeIdsUnique(CameraList& list) {
    std::set<CameraId> taken;
    std::vector<Camera*> repeated;
    for (Camera& camera : list.fleet) {
        if (!taken.insert(camera.id).second) {
            repeated.push_back(&camera);
        }
    }
    std::map<CameraId, int> lastSuffix;
    for (Camera* camera : repeated) {
        const CameraId original = camera->id;
        int& suffix = lastSuffix.try_emplace(original, 1).first->second;
        while (!taken.insert(camera->id).second) {
            camera->id = CameraId(fmt::format("{}-{}", original.text(), ++suffix));
        }
    }
    if (!repeated.empty()) {
        list.warnings.push_back(fmt::format("{} repeated an earlier id and got a suffix, as in {}",
                                            countOf(repeated.size(), "camera"),
                                            quote(repeated.front()->id.text())));
    }
}

Result<CameraList> readRows(std::span<const Row> rows, const Row& header, const Columns& columns) {
    CameraList list;
    for (const Row& row : rows) {
        const auto extra =
            std::span(row.cells).subspan(std::min(row.cells.size(), header.cells.size()));
        // Shifted cells can still look like degrees, so such a row is never trusted.
        auto camera = std::ranges::all_of(extra, &std::string::empty)
                          ? readCamera(row, columns)
                          : fail(Fault::BadInput, "it has {} cells, but the header has {}",
                                 row.cells.size(), header.cells.size());
        if (camera) {
            list.fleet.push_back(std::move(*camera));
        } else {
            list.skipped.push_back({.row = row.number, .reason = camera.error().message});
        }
    }
    if (list.fleet.empty()) {
        return list.skipped.empty() ? fail(Fault::BadInput, "it has a header but no cameras")
                                    : fail(Fault::BadInput, "no row is usable. In row {}, {}",
                                           list.skipped.front().row, list.skipped.front().reason);
    }
    makeIdsUnique(list);
    CENTIPEDE_CHECK(checkFleet(list.fleet));
    return list;
}

} // namespace

Result<CameraList> camerasFromTable(const Table& table) {
    if (table.empty()) {
        return fail(Fault::BadInput, "it is empty");
    }
    for (std::size_t at = 0; at < std::min(table.size(), rowsSearchedForHeader); ++at) {
        CENTIPEDE_TRY(const Columns columns, readHeader(table[at]));
        if (columns.lat != absent && columns.lon != absent) {
            return readRows(std::span(table).subspan(at + 1), table[at], columns);
        }
    }
    return fail(Fault::BadInput,
                "it has no header with lat and lon columns. Its first row should read id,lat,lon");
}

Result<CameraList> readCameraCsv(const Path& file) {
    const auto bytes = readFile(file, maxCameraListBytes);
    if (!bytes) {
        return fail(Fault::BadInput, "{}", bytes.error().message);
    }
    auto list = parseCsv(*bytes).and_then(camerasFromTable);
    if (!list) {
        return fail(Fault::BadInput, "{} is not a usable camera list: {}", file.native(),
                    list.error().message);
    }
    return list;
}

} // namespace centipede
