#include "core/samples/town.hpp"

#include "core/base/random.hpp"

#include <algorithm>
#include <array>

namespace centipede {
namespace {

using Kind = MapFeature::Kind;

/// In the open Atlantic, so that no real map can lend it a real place's streets.
constexpr GeoPoint townCentre{.lat = 46, .lon = -30};
constexpr std::size_t cameraCount = 60;
constexpr double blockM = 165;

// The town is laid out on a grid of blocks, from -halfWidth to halfWidth, and then bent.
constexpr int halfWidth = 17;
constexpr int halfHeight = 13;
constexpr int mainRoadEvery = 4;

constexpr std::array avenueNames{
    "Acorn",   "Alder",   "Ash",    "Aspen", "Bay",    "Beech",  "Birch",  "Box",   "Cedar",
    "Cherry",  "Cypress", "Elder",  "Elm",   "Fern",   "Fir",    "Hazel",  "Holly", "Ivy",
    "Juniper", "Larch",   "Laurel", "Lime",  "Maple",  "Myrtle", "Oak",    "Olive", "Pear",
    "Pine",    "Plum",    "Poplar", "Rowan", "Spruce", "Walnut", "Willow", "Yew"};
constexpr std::array streetNames{
    "Anchor",  "Barge",   "Brewery", "Canal",  "Chapel",  "Cooper",  "Dock",  "Ferry",   "Forge",
    "Foundry", "Granary", "Harbour", "Kiln",   "Lantern", "Market",  "Mill",  "Orchard", "Pottery",
    "Quarry",  "Rope",    "Salt",    "School", "Station", "Tannery", "Tower", "Weaver",  "Wharf"};

struct Area {
    Point centre;
    double radius;
    const char* name;
};

constexpr std::array parks{Area{{-6, 6}, 1.9, "Heron Park"}, Area{{10, -6}, 1.6, "Mill Meadow"},
                           Area{{2, 6}, 1.0, "The Green"}, Area{{-10, -6}, 1.3, "Kiln Common"}};
constexpr std::array districts{Area{{0, 2.5}, 0, "Old Town"}, Area{{-11.5, 2}, 0, "Westgate"},
                               Area{{10.5, 6}, 0, "Lantern Hill"},
                               Area{{-1.5, -8.5}, 0, "Southbank"}};

const char* treeOf(int column) {
    const int index = column + halfWidth;
    return avenueNames.at(static_cast<std::size_t>(index));
}

std::string avenueName(int column) {
    return fmt::format("{} Avenue", treeOf(column));
}

std::string streetName(int row) {
    const int index = row + halfHeight;
    return fmt::format("{} Street", streetNames.at(static_cast<std::size_t>(index)));
}

double riverRow(double column) {
    return -1.6 + 0.2 * column + 1.9 * std::sin(column / 4.1 + 2.6);
}

double railwayColumn(double row) {
    return 6.5 + 0.012 * (row - 1) * (row - 1) * (row < 1 ? -1 : 1) * 1.5;
}

bool isNearRiver(Point at, double within) {
    return std::abs(at.y - riverRow(at.x)) < within;
}

/// 0 at the centre and 1 at the town's uneven edge.
double remoteness(Point at) {
    const double angle = std::atan2(at.y, at.x);
    const double edge = 0.9 + 0.06 * std::sin(3 * angle + 1) + 0.04 * std::sin(7 * angle);
    return std::hypot(at.x / halfWidth, at.y / halfHeight) / edge;
}

bool isInPark(Point at) {
    return std::ranges::any_of(parks, [&](const Area& park) {
        return std::abs(at.x - park.centre.x) < park.radius * 1.2 &&
               std::abs(at.y - park.centre.y) < park.radius;
    });
}

Point middleOf(int column, int row) {
    return {column + 0.5, row + 0.5};
}

bool isBuiltUp(int column, int row) {
    const Point middle = middleOf(column, row);
    return remoteness(middle) < 1 && !isNearRiver(middle, 0.95) && !isInPark(middle);
}

/// Streets run beside built-up blocks. Main roads also bridge the river, and some leave town.
bool hasRoad(int line, int along, bool northSouth) {
    const Point middle = northSouth ? Point{static_cast<double>(line), along + 0.5}
                                    : Point{along + 0.5, static_cast<double>(line)};
    const bool besideHouses = northSouth ? isBuiltUp(line, along) || isBuiltUp(line - 1, along)
                                         : isBuiltUp(along, line) || isBuiltUp(along, line - 1);
    const bool bridge = line % mainRoadEvery == 0 && northSouth && remoteness(middle) < 1;
    const bool dry = !isNearRiver(middle, 0.8);
    const bool leavesTown = line == 0 ? northSouth : std::abs(line) == 2 * mainRoadEvery;
    return (besideHouses && dry) || bridge ||
           (leavesTown && remoteness(middle) > 0.8 && (dry || northSouth));
}

class TownBuilder {
public:
    Town build() {
        for (int column = -halfWidth; column < halfWidth; ++column) {
            for (int row = -halfHeight; row < halfHeight; ++row) {
                addBlock(column, row);
            }
        }
        addRiverAndRailway();
        for (int column = -halfWidth; column <= halfWidth; ++column) {
            addRoad(column, true);
        }
        for (int row = -halfHeight; row <= halfHeight; ++row) {
            addRoad(row, false);
        }
        for (const auto& places : {parks, districts}) {
            for (const Area& place : places) {
                add(Kind::Place, {place.centre}, place.name);
            }
        }
        addCameras();
        std::ranges::stable_sort(town_.map, {}, &MapFeature::kind);
        return std::move(town_);
    }

private:
    [[nodiscard]] GeoPoint place(Point grid) const {
        const Point bent{
            grid.x + 0.75 * std::sin(grid.y / 4.6 + 0.4) + 0.3 * std::sin(grid.x / 2.3),
            grid.y + 0.65 * std::sin(grid.x / 5.3 + 1.1) + 0.25 * std::sin(grid.y / 1.9)};
        const Point turned{bent.x * 0.99 - bent.y * 0.14, bent.x * 0.14 + bent.y * 0.99};
        const GeoPoint exact = plane_.toGlobe(turned * blockM);
        return {std::round(exact.lat * 1e6) / 1e6, std::round(exact.lon * 1e6) / 1e6};
    }

    void add(Kind kind, const std::vector<Point>& points, std::string name = {}) {
        MapFeature& feature =
            town_.map.emplace_back(kind, std::vector<GeoPoint>(), std::move(name));
        for (const Point point : points) {
            feature.points.push_back(place(point));
        }
    }

    void addBox(Kind kind, Point low, Point high) {
        add(kind, {low, {high.x, low.y}, high, {low.x, high.y}});
    }

    void addBlock(int column, int row) {
        const Point corner{static_cast<double>(column), static_cast<double>(row)};
        const Point middle = middleOf(column, row);
        if (remoteness(middle) >= 1) {
            return;
        }
        const bool builtUp = isBuiltUp(column, row);
        addBox(builtUp ? Kind::Block : Kind::Park, corner, corner + Point{1, 1});
        const int lots = remoteness(middle) < 0.5 ? 3 : 4;
        const double lot = 0.8 / lots;
        for (int i = 0; builtUp && i < lots * lots; ++i) {
            const int across = i % lots;
            const int along = i / lots;
            const bool onStreet = across % (lots - 1) == 0 || along % (lots - 1) == 0;
            const Point low = corner + Point{0.1 + across * lot, 0.1 + along * lot};
            const bool onTracks = std::abs(low.x + lot / 2 - railwayColumn(low.y)) < 0.22;
            if (!onStreet || onTracks || random_.chance(0.55 * remoteness(middle))) {
                continue;
            }
            const auto inset = [&] {
                return lot * random_.between(0.04, 0.1 + 0.17 * remoteness(middle));
            };
            addBox(Kind::Building, low + Point{inset(), inset()},
                   low + Point{lot - inset(), lot - inset()});
        }
    }

    void addRiverAndRailway() {
        std::vector<Point> banks;
        std::vector<Point> track;
        for (const int side : {1, -1}) {
            for (int step = -240; step <= 240; ++step) {
                const double column = step * side / 4.0;
                const double halfRiver = 0.36 + 0.07 * std::sin(column / 2.2 + side);
                banks.push_back({column, riverRow(column) + side * halfRiver});
            }
        }
        add(Kind::Water, banks);
        std::vector<Point> pond;
        for (int step = 0; step < 32; ++step) {
            const double angle = step * 0.19635;
            const double radius = 0.5 + 0.1 * std::sin(3 * angle);
            pond.push_back(parks[0].centre + Point{0.6 + 1.5 * radius * std::cos(angle),
                                                   -1 + radius * std::sin(angle)});
        }
        add(Kind::Water, pond);
        for (int step = -80; step <= 80; ++step) {
            track.push_back({railwayColumn(step / 2.0), step / 2.0});
        }
        add(Kind::Railway, track);
    }

    void addRoad(int line, bool northSouth) {
        const bool main = line % mainRoadEvery == 0;
        const auto at = [&](double along) {
            return northSouth ? Point{static_cast<double>(line), along}
                              : Point{along, static_cast<double>(line)};
        };
        std::vector<Point> stretch;
        const int reach = 3 * halfWidth;
        for (int along = -reach; along <= reach; ++along) {
            if (along < reach && hasRoad(line, along, northSouth)) {
                for (int quarter = stretch.empty() ? 0 : 1; quarter <= 4; ++quarter) {
                    stretch.push_back(at(along + quarter / 4.0));
                }
            } else if (!stretch.empty()) {
                add(main ? Kind::MainRoad : Kind::Street, std::exchange(stretch, {}),
                    northSouth ? avenueName(line) : streetName(line));
            }
        }
    }

    /// At crossroads, closer together towards the centre.
    void addCameras() {
        std::vector<std::pair<int, int>> crossroads;
        for (int row = halfHeight; row >= -halfHeight; --row) {
            for (int column = -halfWidth; column <= halfWidth; ++column) {
                if (isBuiltUp(column, row) && isBuiltUp(column - 1, row - 1)) {
                    crossroads.emplace_back(row, column);
                }
            }
        }
        random_.shuffle(crossroads);
        std::vector<std::pair<int, int>> chosen;
        for (double spacing = 3; chosen.size() < cameraCount; spacing *= 0.95) {
            for (const auto& [row, column] : crossroads) {
                const double clearance = spacing * (0.7 + 0.75 * remoteness(middleOf(column, row)));
                const auto tooClose = [&](const std::pair<int, int>& other) {
                    return std::hypot(other.first - row, other.second - column) < clearance;
                };
                if (chosen.size() < cameraCount && std::ranges::none_of(chosen, tooClose)) {
                    chosen.emplace_back(row, column);
                }
            }
        }
        std::ranges::sort(chosen, std::greater());
        for (const auto& [row, column] : chosen) {
            Camera& camera = town_.cameras.emplace_back();
            camera.id = CameraId(fmt::format("cam-{:02}", town_.cameras.size()));
            camera.name = fmt::format("{} at {}", streetName(row), treeOf(column));
            camera.position = place({static_cast<double>(column), static_cast<double>(row)});
        }
    }

    LocalPlane plane_{townCentre};
    SeededRandom random_{7};
    Town town_;
};

} // namespace

Town makeTown() {
    return TownBuilder().build();
}

} // namespace centipede
