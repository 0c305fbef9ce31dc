#include "core/analysis/weakest_pair.hpp"

#include "core/geo/covering.hpp"
#include "core/planning/safety.hpp"

#include <algorithm>

namespace centipede {
namespace {

/// Measured on the globe, so that an attack with these discs really loses the footage.
double radiusToLose(const Fleet& fleet, const Placement& placement, const std::vector<bool>& gone,
                    const std::array<Disc, 2>& discs) {
    std::vector<double> distances;
    for (const std::size_t holder : placement.holders) {
        const GeoPoint position = fleet[holder].position;
        distances.push_back(!gone.empty() && gone[holder]
                                ? 0
                                : std::min(distanceM(discs[0].centre, position),
                                           distanceM(discs[1].centre, position)));
    }
    return fatalDistance(placement.code, std::move(distances));
}

std::optional<std::array<Circle, 2>> pairThatLoses(const Placement& placement,
                                                   std::span<const Point> points,
                                                   const std::vector<bool>& gone, double limit) {
    const Code code = placement.code;
    if (code.k == 0 || (!gone.empty() && isFootageLost(placement, gone))) {
        return std::nullopt;
    }
    std::vector<Point> holders;
    for (const std::size_t holder : placement.holders) {
        if (gone.empty() || !gone[holder] || code.isLocal()) {
            holders.push_back(points[holder]);
        }
    }
    if (!code.isLocal()) {
        return smallestPairCovering(holders, holders.size() - code.k + 1, limit);
    }
    const LossRule& rule = LossRule::tabled(code);
    const ShardMask lost = shardsLost(placement, gone);
    const int fewest = std::max(static_cast<int>(code.spare()) - std::popcount(lost), 0) + 1;
    return smallestPairCovering(holders, static_cast<std::size_t>(fewest), limit,
                                [&](ShardMask inside) { return !rule.survives(lost | inside); });
}

} // namespace

Result<WeakestPair> findWeakestPair(const Fleet& fleet, const Schedule& schedule,
                                    const std::vector<bool>& gone, const Progress& progress) {
    const std::vector<GeoPoint> positions = positionsOf(fleet);
    const LocalPlane plane(centreOf(positions));
    std::vector<Point> points(fleet.size());
    std::ranges::transform(positions, points.begin(), std::bind_front(&LocalPlane::toPlane, plane));

    std::optional<WeakestPair> weakest;
    double limit = std::numeric_limits<double>::infinity();
    for (std::size_t camera = 0; camera < fleet.size(); ++camera) {
        CENTIPEDE_CHECK(progress.step("Searching for the weakest pair", camera, fleet.size()));
        if (const auto pair = pairThatLoses(schedule[camera], points, gone, limit)) {
            limit = pair->front().radius;
            weakest = {{Disc{plane.toGlobe(pair->front().centre)},
                        Disc{plane.toGlobe(pair->back().centre)}},
                       camera};
        }
    }
    if (!weakest) {
        return fail(Fault::NotFound, "no camera has footage left to lose");
    }
    const double radius = radiusToLose(fleet, schedule[weakest->camera], gone, weakest->discs);
    weakest->discs[0].radiusM = radius;
    weakest->discs[1].radiusM = radius;
    return *weakest;
}

} // namespace centipede
