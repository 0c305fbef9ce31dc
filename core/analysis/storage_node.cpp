#include "core/analysis/storage_node.hpp"

#include "core/base/parallel.hpp"

#include <algorithm>
#include <mutex>
#include <numbers>
#include <numeric>

namespace centipede {
namespace {

constexpr int directions = 12;
constexpr double mostCamerasHeld = 1000;

Camera sizedNode(const Fleet& fleet, const PlanRequest& request, const Provision& provision) {
    const Equipment equipment = equipmentOf(fleet, request.assumed);
    const auto sum = [](const auto& values) {
        return std::accumulate(values.begin(), values.end(), 0.0);
    };
    const auto cameras = static_cast<double>(countRecording(fleet));
    const double held = std::min(cameras, mostCamerasHeld);
    const double bytes = held * sum(equipment.storageBytes.values) / sum(provision.slots);
    const double downlink = held * sum(equipment.bitsPerSecond.values) / cameras /
                            static_cast<double>(provision.code.k);
    Camera node{.name = "Storage node",
                .storageBytes = std::ceil(bytes / 5e11) * 5e11,
                .linkBitsPerSecond = std::ceil(2 * downlink / 1e9) * 1e9,
                .storageOnly = true};
    node.id = unusedId(fleet, "store");
    return node;
}

Fleet withNode(Fleet fleet, const Camera& node) {
    fleet.push_back(node);
    return fleet;
}

} // namespace

Result<std::vector<NodeSite>> rankNodeSites(const Fleet& fleet, const PlanRequest& request,
                                            const Progress& progress) {
    if (request.strategy == Strategy::Given) {
        return fail(Fault::BadInput, "a new node is of no use to the holders that the list gives. "
                                     "Choose another strategy");
    }
    CENTIPEDE_TRY(const Provision provision, provisionFor(fleet, request));
    const std::vector<GeoPoint> positions = positionsOf(fleet);
    const std::vector<GeoPoint> near = withoutOutliers(positions);
    const LocalPlane plane(centreOf(near));
    std::vector<Point> points(near.size());
    std::ranges::transform(near, points.begin(), std::bind_front(&LocalPlane::toPlane, plane));

    const Camera node = sizedNode(fleet, request, provision);
    std::vector<NodeSite> sites;
    for (int direction = 0; direction < directions; ++direction) {
        const double angle = 2 * std::numbers::pi * direction / directions;
        const Point way{std::cos(angle), std::sin(angle)};
        const auto edge = std::ranges::max_element(
            points, {}, [way](Point point) { return point.x * way.x + point.y * way.y; });
        const auto beside = static_cast<std::size_t>(
            std::ranges::find(positions, near[static_cast<std::size_t>(edge - points.begin())]) -
            positions.begin());
        if (!std::ranges::contains(sites, beside, &NodeSite::beside)) {
            sites.emplace_back(node, beside).node.position =
                plane.toGlobe(*edge + way * std::max(20.0, distance(*edge, {}) / 25));
        }
    }
    PlanRequest same = request;
    same.code = provision.code;
    std::mutex mutex;
    std::size_t done = 0;
    CENTIPEDE_CHECK(runInParallel(sites.size(), [&](std::size_t index) -> Status {
        const Fleet larger = withNode(fleet, sites[index].node);
        CENTIPEDE_TRY(const Provision provided, provisionFor(larger, same));
        sites[index].boundM = safeRadiusBoundM(larger, limitsFor(larger, same, provided));
        const std::scoped_lock lock(mutex);
        return progress.step("Trying places for the node", ++done, sites.size());
    }));
    // Where the bound ties, the place farthest out shares the fewest attacks with other holders.
    std::ranges::stable_sort(sites, std::greater(), [&](const NodeSite& site) {
        return std::pair(std::round(site.boundM), distance(plane.toPlane(site.node.position), {}));
    });
    return sites;
}

Result<NodeSuggestion> suggestStorageNode(const Fleet& fleet, const PlanRequest& request,
                                          const Progress& progress) {
    CENTIPEDE_TRY(const std::vector<NodeSite> sites, rankNodeSites(fleet, request, progress));
    CENTIPEDE_TRY(const Provision provision, provisionFor(fleet, request));
    PlanRequest same = request;
    same.code = provision.code;
    std::vector<NodeSuggestion> tried(
        std::min<std::size_t>(sites.size(), fleet.size() <= 1000 ? 4 : 2));
    std::mutex mutex;
    std::size_t done = 0;
    CENTIPEDE_CHECK(progress.step("Planning with the node", 0, tried.size()));
    CENTIPEDE_CHECK(runInParallel(tried.size(), [&](std::size_t index) -> Status {
        tried[index].site = sites[index];
        CENTIPEDE_TRY(tried[index].plan,
                      makePlan(withNode(fleet, sites[index].node), same, {.stop = progress.stop}));
        const std::scoped_lock lock(mutex);
        return progress.step("Planning with the node", ++done, tried.size());
    }));
    return std::move(*std::ranges::max_element(
        tried, {}, [](const NodeSuggestion& each) { return each.plan.safeRadiusM(); }));
}

} // namespace centipede
