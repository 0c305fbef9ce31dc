#include "core/drive/census.hpp"

#include "core/base/text.hpp"
#include "core/coordinator/catalog.hpp"
#include "core/drive/docket.hpp"
#include "core/planning/safety.hpp"

#include <ranges>

namespace centipede::drive {
namespace {

bool isLost(const FileGroup& group) {
    return group.keepers.code.n < group.keepers.code.k;
}

} // namespace

Census censusIn(const proto::Overview& overview) {
    Census census;
    for (const proto::DriveHealth::Group& told : overview.drive().groups()) {
        FileGroup& group = census.emplace_back(Placement(), static_cast<std::size_t>(told.files()));
        std::ranges::copy_if(
            told.keepers(), std::back_inserter(group.keepers.holders),
            [&](std::uint32_t node) { return std::cmp_less(node, overview.nodes_size()); });
        group.keepers.code = {.n = group.keepers.holders.size(),
                              .k = std::max<std::size_t>(told.k(), 1)};
    }
    return census;
}

Result<Census> censusIn(Catalog& catalog, const Fleet& fleet) {
    CENTIPEDE_TRY(const Catalog::Entries stored, catalog.list(docketsInCatalog));
    const std::map<CameraId, std::size_t> indexOf = indexById(fleet);
    std::map<DocketId, FileGroup> byDrawer;
    for (const std::string& bytes : stored | std::views::values) {
        proto::Endorsed endorsed;
        endorsed.ParseFromString(bytes);
        const Docket docket = Docket::parse(endorsed).value_or(Docket());
        FileGroup& group = byDrawer[docket.drawer];
        group.files += docket.isKept() ? 1U : 0U;
        for (const std::string& holder : docket.fields.placement().holders()) {
            if (const auto node = indexOf.find(CameraId(holder)); node != indexOf.end()) {
                group.keepers.holders.push_back(node->second);
                group.keepers.code = {.n = group.keepers.holders.size(), .k = docket.code().k};
            }
        }
    }
    Census census;
    std::ranges::copy_if(
        byDrawer | std::views::values, std::back_inserter(census),
        [](const FileGroup& each) { return each.files * each.keepers.code.k > 0; });
    return census;
}

std::size_t filesIn(const Census& census) {
    return std::ranges::fold_left(census | std::views::transform(&FileGroup::files), std::size_t{0},
                                  std::plus());
}

void strikeOff(Census& census, std::size_t node) {
    for (FileGroup& group : census) {
        group.keepers.code.n -= std::erase(group.keepers.holders, node);
    }
}

double expectedLost(const Census& census, std::span<const double> destroyed) {
    double lost = 0;
    for (const FileGroup& group : census) {
        const bool known =
            isLost(group) || std::ranges::max(group.keepers.holders) < destroyed.size();
        const double chance = isLost(group) ? 1
                              : known       ? chancesLost({group.keepers}, destroyed).front()
                                            : 0;
        lost += chance * static_cast<double>(group.files);
    }
    return lost;
}

std::optional<double> safeRadiusOf(const Census& census, const Fleet& fleet) {
    if (census.empty() || std::ranges::any_of(census, isLost)) {
        return std::nullopt;
    }
    return std::ranges::min(census | std::views::transform([&](const FileGroup& group) {
                                return weakestSpot(fleet, group.keepers).radiusM;
                            }));
}

std::string describeLoss(const Census& census, double lost) {
    const std::string all = countOf(filesIn(census), "stored case file");
    return lost == 0 ? fmt::format("Of {}, none would be lost.", all)
                     : fmt::format("Of {}, {} would be lost{}.", all, formatExpected(lost),
                                   lost == std::floor(lost) ? "" : ", on average");
}

std::uint64_t savedBytes(const proto::DriveHealth& health) {
    return health.put_bytes() - std::min(health.stored_bytes(), health.put_bytes());
}

std::string describeDrive(const proto::Overview& overview) {
    const proto::DriveHealth& health = overview.drive();
    if (health.files() == 0) {
        return "The drive has no files.";
    }
    Fleet fleet;
    for (const proto::Overview::Node& node : overview.nodes()) {
        fleet.push_back({.position = {node.record().facts().lat(), node.record().facts().lon()}});
    }
    const std::optional<double> radius = safeRadiusOf(censusIn(overview), fleet);
    if (!health.problem().empty() || !radius) {
        return health.problem().empty() ? "Waiting for the files' holders to report."
                                        : printable(health.problem()) + '.';
    }
    return *radius < 1 ? "Losing a single spot would lose some case files."
                       : fmt::format("Every case file survives any attack with a radius under {}.",
                                     formatDistance(*radius));
}

} // namespace centipede::drive
