#include "core/fleet/camera_list.hpp"

#include "core/base/address.hpp"
#include "core/base/text.hpp"
#include "core/crypto/primitives.hpp"
#include "core/fleet/cell_text.hpp"
#include "core/fleet/details.hpp"

#include <algorithm>
#include <set>

namespace centipede {
namespace {

class RowReader {
public:
    RowReader(const Layout& layout, const Unprojection& unproject, CameraList& list)
        : layout_(layout), unproject_(unproject), list_(list) {}

    Result<Camera> read(const Row& row) {
        const std::size_t width = layout_.headers.size();
        // Shifted cells can still look like degrees, so such a row is never trusted.
        if (!std::ranges::all_of(std::span(row.cells).subspan(std::min(row.cells.size(), width)),
                                 &std::string::empty)) {
            return fail(Fault::BadInput, "it has {} cells, but the header has {}", row.cells.size(),
                        width);
        }
        Camera camera;
        CENTIPEDE_TRY(camera.position, position(row));
        camera.name = readLabel(cell(row, Field::Name));
        camera.id = CameraId(readLabel(cell(row, Field::Id)));
        if (!camera.id.text().empty()) {
            CENTIPEDE_CHECK(checkCameraId(camera.id));
        }
        for (const Field field : detailFields) {
            readDetail(row, field, camera);
        }
        // Ids with spaces in them are separated by bars.
        const std::string_view holders = cell(row, Field::Holders);
        for (const std::string_view holder :
             split(holders, holders.contains('|') ? "|" : " ,;\t\r\n")) {
            camera.givenHolders.emplace_back(readLabel(holder));
        }
        return camera;
    }

private:
    [[nodiscard]] std::string_view cell(const Row& row, Field field) const {
        const auto column = layout_.columns.find(field);
        return column == layout_.columns.end() ? std::string_view() : row.cell(column->second);
    }

    void readDetail(const Row& row, Field field, Camera& camera) {
        const std::string_view text = cell(row, field);
        if (!text.empty() &&
            !setDetail(camera, field, text, layout_.headers[layout_.columns.at(field)]) &&
            warned_.insert(field).second) {
            list_.warnings.push_back(fmt::format(
                "the {} {} in row {} is unclear, so that camera and any like it have none stated{}",
                nameOf(field), quote(withoutSecrets(text)), row.number,
                field == Field::Priority ? ". Use routine, important or critical" : ""));
        }
    }

    [[nodiscard]] Result<double> coordinate(const Row& row, Field field, std::string_view what,
                                            Coordinate::Axis wrong) const {
        const std::string_view text = cell(row, field);
        const auto parsed = parseCoordinate(text);
        if (!parsed || parsed->axis == wrong) {
            return text.empty() ? fail(Fault::BadInput, "the {} is empty", what)
                                : fail(Fault::BadInput, "{} is not a {}", quote(text), what);
        }
        return parsed->value;
    }

    [[nodiscard]] Result<Point> coordinates(const Row& row) const {
        if (!layout_.columns.contains(Field::Position)) {
            CENTIPEDE_TRY(const double north,
                          coordinate(row, Field::Latitude, "latitude", Coordinate::Axis::EastWest));
            CENTIPEDE_TRY(const double east, coordinate(row, Field::Longitude, "longitude",
                                                        Coordinate::Axis::NorthSouth));
            return Point{east, north};
        }
        const std::string_view text = cell(row, Field::Position);
        const auto pair = parsePair(text);
        if (!pair) {
            return text.empty() ? fail(Fault::BadInput, "the position is empty")
                                : fail(Fault::BadInput, "{} is not a point", quote(text));
        }
        const bool swapped = layout_.positionSwapped && !pair->wellKnown &&
                             pair->east.axis == Coordinate::Axis::Unknown;
        return swapped ? Point{pair->north.value, pair->east.value}
                       : Point{pair->east.value, pair->north.value};
    }

    [[nodiscard]] Result<GeoPoint> position(const Row& row) const {
        CENTIPEDE_TRY(const Point given, coordinates(row));
        if (given.x == 0 && given.y == 0) {
            return fail(Fault::BadInput, "the position is 0, 0, which stands for unknown");
        }
        const std::optional<GeoPoint> found =
            unproject_ ? unproject_(given) : GeoPoint{given.y, given.x};
        if (!found) {
            return fail(Fault::BadInput, "{}, {} is outside the projection", given.x, given.y);
        }
        if (!found->isValid()) {
            return std::abs(found->lat) > 90
                       ? fail(Fault::BadInput, "the latitude {} is outside -90 to 90", found->lat)
                       : fail(Fault::BadInput, "the longitude {} is outside -180 to 180",
                              found->lon);
        }
        return *found;
    }

    const Layout& layout_;
    const Unprojection& unproject_;
    CameraList& list_;
    std::set<Field> warned_;
};

/// From the name if that is the camera's alone, else from the position, so that an id stays the
/// same when rows are added or sorted.
void deriveMissingIds(Fleet& fleet) {
    std::map<std::string_view, int> uses;
    for (const Camera& camera : fleet) {
        ++uses[camera.name];
    }
    for (Camera& camera : fleet) {
        if (!camera.id.text().empty()) {
            continue;
        }
        camera.id = CameraId(camera.name);
        if (uses[camera.name] > 1 || !checkCameraId(camera.id)) {
            const Hash hash = sha256(
                {asBytes(fmt::format("{:.6f},{:.6f}", camera.position.lat, camera.position.lon))});
            camera.id = CameraId("cam-" + toHex(ByteView(hash).first(3)));
        }
    }
}

/// A repeated id gets a number, and never one that another row already uses.
void makeIdsUnique(CameraList& list, bool fromFile) {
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
    if (fromFile && !repeated.empty()) {
        list.warnings.push_back(fmt::format("{} repeated an earlier id and got a suffix, as in {}",
                                            countOf(repeated.size(), "camera"),
                                            quote(repeated.front()->id.text())));
    }
}

void warnOfOutliers(CameraList& list) {
    const std::vector<GeoPoint> positions = positionsOf(list.fleet);
    const auto outliers =
        static_cast<std::size_t>(std::ranges::count(findOutliers(positions), true));
    if (outliers > 0) {
        const auto awayM = [middle = middleOf(positions)](const Camera& camera) {
            return distanceM(middle, camera.position);
        };
        const Camera& farthest = *std::ranges::max_element(list.fleet, {}, awayM);
        list.warnings.push_back(fmt::format(
            "kept {} far from the rest; {} is {} away. Check their positions, since the planner "
            "will lean on them",
            countOf(outliers, "camera"), quote(farthest.id.text()),
            formatDistance(awayM(farthest))));
    }
}

} // namespace

Result<CameraList> camerasFromTable(const Table& table, const Layout& layout,
                                    const Unprojection& unproject) {
    if (!table.empty() && layout.firstRow == table.size()) {
        return fail(Fault::BadInput, "it has no cameras: no row has lat and lon");
    }
    if (!layout.hasPosition()) {
        return fail(Fault::BadInput, "{}",
                    layout.problem.empty() ? "it needs both a lat and a lon column"
                                           : layout.problem);
    }
    CameraList list{.warnings = layout.warnings};
    RowReader reader(layout, unproject, list);
    for (const Row& row : std::span(table).subspan(layout.firstRow)) {
        if (auto camera = reader.read(row)) {
            list.fleet.push_back(std::move(*camera));
        } else {
            list.skipped.push_back({.row = row.number, .reason = camera.error().message});
        }
    }
    if (list.fleet.empty()) {
        return fail(Fault::BadInput, "no row is usable. In row {}, {}", list.skipped.front().row,
                    list.skipped.front().reason);
    }
    deriveMissingIds(list.fleet);
    makeIdsUnique(list, layout.columns.contains(Field::Id));
    warnOfOutliers(list);
    CENTIPEDE_CHECK(checkFleet(list.fleet));
    return list;
}

Result<CameraList> camerasFromCsv(std::string_view text) {
    CENTIPEDE_TRY(const Table table, parseCsv(text));
    return camerasFromTable(table, findLayout(table));
}

} // namespace centipede
