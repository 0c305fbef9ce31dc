#include "core/planning/safety.hpp"

#include "core/geo/covering.hpp"

#include <algorithm>
#include <numeric>

namespace centipede {
namespace {

std::vector<Point> project(const LocalPlane& plane, std::span<const GeoPoint> positions) {
    std::vector<Point> points(positions.size());
    std::ranges::transform(positions, points.begin(),
                           [&](GeoPoint position) { return plane.toPlane(position); });
    return points;
}

/// Measured on the globe, so that an attack with this disc really covers the weight.
Disc discAround(GeoPoint centre, std::span<const GeoPoint> positions,
                std::span<const std::size_t> weights, std::size_t weight) {
    std::vector<double> distances(positions.size());
    std::ranges::transform(positions, distances.begin(),
                           [&](GeoPoint position) { return distanceM(centre, position); });
    return {.centre = centre, .radiusM = weightedQuantile(distances, weights, weight)};
}

double fatalDistance(const LossRule& rule, ShardMask lost, std::span<const double> distances) {
    std::vector<std::size_t> order(distances.size());
    std::ranges::iota(order, 0U);
    std::ranges::sort(order, {}, [&](std::size_t shard) { return distances[shard]; });
    for (const std::size_t shard : order) {
        lost |= maskOf(shard);
        if (!rule.survives(lost)) {
            return distances[shard];
        }
    }
    return std::numeric_limits<double>::infinity();
}

std::vector<GeoPoint> holdersPositions(const Fleet& fleet, const Placement& placement) {
    std::vector<GeoPoint> positions(placement.holders.size());
    std::ranges::transform(placement.holders, positions.begin(),
                           [&](std::size_t holder) { return fleet[holder].position; });
    return positions;
}

} // namespace

double fatalDistance(Code code, std::vector<double> distances) {
    if (code.isLocal()) {
        return fatalDistance(LossRule::tabled(code), 0, distances);
    }
    std::ranges::sort(distances);
    return distances.size() > code.spare() ? distances[code.spare()]
                                           : std::numeric_limits<double>::infinity();
}

Disc smallestDiscLosing(std::span<const GeoPoint> positions, const LossRule& rule, ShardMask lost) {
    const auto isFatal = [&](ShardMask inside) { return !rule.survives(lost | inside); };
    GeoPoint centre = centreOf(positions);
    for (int pass = 0; pass < 2; ++pass) {
        const LocalPlane plane(centre);
        centre = plane.toGlobe(smallestCoveringEnough(project(plane, positions), isFatal).centre);
    }
    std::vector<double> distances(positions.size());
    std::ranges::transform(positions, distances.begin(),
                           [&](GeoPoint position) { return distanceM(centre, position); });
    return {.centre = centre, .radiusM = fatalDistance(rule, lost, distances)};
}

Disc smallestDiscCovering(std::span<const GeoPoint> positions, std::size_t count) {
    if (count <= 1) {
        return {.centre = positions.front(), .radiusM = 0};
    }
    // The plane is exact about its centre, so solving again about the first answer removes the
    // projection's error.
    GeoPoint centre = centreOf(positions);
    for (int pass = 0; pass < 2; ++pass) {
        const LocalPlane plane(centre);
        centre = plane.toGlobe(smallestCovering(project(plane, positions), count).centre);
    }
    return discAround(centre, positions, std::vector<std::size_t>(positions.size(), 1), count);
}

Disc weakestSpot(const Fleet& fleet, const Placement& placement) {
    if (placement.holders.empty()) {
        return {.centre = {}, .radiusM = std::numeric_limits<double>::infinity()};
    }
    const std::vector<GeoPoint> holders = holdersPositions(fleet, placement);
    return placement.code.isLocal()
               ? smallestDiscLosing(holders, LossRule::tabled(placement.code), 0)
               : smallestDiscCovering(holders, placement.code.spare() + 1);
}

std::optional<Disc> remainingWeakestSpot(const Fleet& fleet, const Placement& placement,
                                         const std::vector<bool>& gone) {
    if (isFootageLost(placement, gone)) {
        return std::nullopt;
    }
    if (placement.code.isLocal()) {
        return smallestDiscLosing(holdersPositions(fleet, placement),
                                  LossRule::tabled(placement.code), shardsLost(placement, gone));
    }
    Placement left = placement;
    std::erase_if(left.holders, [&](std::size_t holder) { return gone[holder]; });
    left.code.n = left.holders.size();
    return weakestSpot(fleet, left);
}

double safeRadiusAtM(const Fleet& fleet, const Schedule& schedule, GeoPoint centre) {
    std::vector<double> distances(fleet.size());
    std::ranges::transform(fleet, distances.begin(), [&](const Camera& camera) {
        return distanceM(centre, camera.position);
    });
    return safeRadiusAtM(schedule, distances);
}

double safeRadiusAtM(const Schedule& schedule, std::span<const double> distancesM) {
    double safe = std::numeric_limits<double>::infinity();
    for (const Placement& placement : schedule) {
        const auto isNearer = [&](std::size_t holder) { return distancesM[holder] < safe; };
        if (std::cmp_greater(std::ranges::count_if(placement.holders, isNearer),
                             placement.code.spare())) {
            std::vector<double> own;
            for (const std::size_t holder : placement.holders) {
                own.push_back(distancesM[holder]);
            }
            safe = std::min(safe, fatalDistance(placement.code, std::move(own)));
        }
    }
    return safe;
}

double safeRadiusBoundM(const Fleet& fleet, std::span<const std::size_t> slots,
                        std::size_t shardsNeeded) {
    const std::size_t total = std::reduce(slots.begin(), slots.end());
    if (total < shardsNeeded || shardsNeeded == 0) {
        return 0;
    }
    const std::size_t fatal = total - shardsNeeded + 1;
    const std::vector<GeoPoint> positions = positionsOf(fleet);
    const LocalPlane plane(centreOf(positions));
    const Circle circle = smallestCovering(project(plane, positions), slots, fatal);
    return discAround(plane.toGlobe(circle.centre), positions, slots, fatal).radiusM;
}

} // namespace centipede
