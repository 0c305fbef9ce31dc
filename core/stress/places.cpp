#include "core/stress/places.hpp"

namespace centipede::stress {
namespace {

/// How far out from the middle "north" and the like are, towards the farthest camera that way.
constexpr double quarterShare = 0.65;

GeoPoint positionOf(const Place& place, const Fleet& fleet, const Plan& plan) {
    if (place.kind >= Place::Kind::Weakest) {
        return place.kind == Place::Kind::Exact ? place.exact
                                                : plan.weakestSpots[plan.weakest].centre;
    }
    constexpr auto ways = std::to_array<Point>({{0, 0}, {0, 1}, {1, 0}, {0, -1}, {-1, 0}});
    const Point way = ways.at(std::to_underlying(place.kind));
    const std::vector<GeoPoint> near = withoutOutliers(positionsOf(fleet));
    const LocalPlane plane(centreOf(near));
    double reach = 0;
    for (const GeoPoint position : near) {
        const Point point = plane.toPlane(position);
        reach = std::max(reach, point.x * way.x + point.y * way.y);
    }
    // On a camera, or a sparse site would have nothing there to strike.
    return std::ranges::min(
        near, {}, std::bind_front(distanceM, plane.toGlobe(way * (quarterShare * reach))));
}

} // namespace

Disc discOf(const Step& step, const Fleet& fleet, const Plan& plan, double share) {
    GeoPoint centre = positionOf(step.place, fleet, plan);
    if (share > 0) {
        const LocalPlane from(centre);
        centre = from.toGlobe(from.toPlane(positionOf(step.towards, fleet, plan)) * share);
    }
    return {.centre = centre,
            .radiusM = step.radiusIsShare ? step.radius / 100 * plan.safeRadiusM() : step.radius};
}

Whereabouts patrolAt(const Step& step, const Fleet& fleet, const Plan& plan, double now) {
    const double round =
        now >= step.at && now < step.end() ? std::fmod((now - step.at) / step.roundS, 1) : 0;
    // Each stop takes three tenths of a round, and each drive two. It starts halfway through a
    // stop.
    const double homeward = std::clamp((std::abs(round - 0.5) - 0.15) / 0.2, 0.0, 1.0);
    return {discOf(step, fleet, plan, homeward).centre, homeward == 0 || homeward == 1};
}

} // namespace centipede::stress
