#include "core/analysis/weakest_pair.hpp"

#include "core/geo/covering.hpp"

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
    std::ranges::sort(distances);
    return distances[placement.code.spare()];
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
        std::vector<Point> standing;
        for (const std::size_t holder : schedule[camera].holders) {
            if (gone.empty() || !gone[holder]) {
                standing.push_back(points[holder]);
            }
        }
        const std::size_t k = schedule[camera].code.k;
        const auto pair = k > 0 && standing.size() >= k
                              ? smallestPairCovering(standing, standing.size() - k + 1, limit)
                              : std::nullopt;
        if (pair) {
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
