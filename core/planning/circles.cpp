#include "core/planning/circles.hpp"

#include "core/planning/clustering.hpp"

#include <algorithm>
#include <set>

namespace centipede {

std::vector<std::string> joinCircles(std::span<const Joiner> joiners) {
    std::vector<std::string> circles;
    std::set<std::string> taken;
    for (const Joiner& joiner : joiners) {
        std::string circle = joiner.circle;
        if (joiner.trips) {
            const auto nearest = std::ranges::min_element(
                *joiner.trips, {}, [](const auto& trip) { return trip.second; });
            if (nearest != joiner.trips->end() && nearest->second < circleThreshold &&
                !circles[nearest->first].empty()) {
                circle = circles[nearest->first];
            } else if (circle.empty() || taken.contains(circle)) {
                for (circle = joiner.id; taken.contains(circle);) {
                    circle += '+';
                }
            }
        }
        taken.insert(circle);
        circles.push_back(std::move(circle));
    }
    return circles;
}

std::vector<std::vector<std::size_t>> membersOfCircles(std::span<const std::string> circles) {
    std::map<std::string_view, std::size_t> numberOf;
    std::vector<std::vector<std::size_t>> members;
    for (std::size_t node = 0; node < circles.size(); ++node) {
        if (!circles[node].empty()) {
            const auto [entry, isNew] = numberOf.try_emplace(circles[node], members.size());
            (isNew ? members.emplace_back() : members[entry->second]).push_back(node);
        }
    }
    std::erase_if(members, [](const auto& circle) { return circle.size() < 2; });
    return members;
}

std::vector<std::string> circlesOf(const Fleet& fleet) {
    std::vector<std::string> circles(fleet.size());
    std::ranges::transform(fleet, circles.begin(), &Camera::circle);
    return circles;
}

Status assumeCircles(Fleet& fleet, std::size_t count) {
    if (const std::size_t most = std::min(maxAssumedCircles, fleet.size()); count > most) {
        return fail(Fault::BadInput, "these nodes can be put in at most {} circles", most);
    }
    const std::vector<GeoPoint> positions = positionsOf(fleet);
    const LocalPlane plane(centreOf(positions));
    std::vector<Point> points(fleet.size());
    std::ranges::transform(positions, points.begin(), std::bind_front(&LocalPlane::toPlane, plane));
    SeededRandom random(1);
    const std::vector<std::size_t> clusters =
        count > 0 ? kMeans(points, count, random) : std::vector<std::size_t>();
    for (std::size_t node = 0; node < fleet.size(); ++node) {
        fleet[node].circle =
            count > 0 ? std::string(1, static_cast<char>('A' + clusters[node])) : "";
    }
    return {};
}

} // namespace centipede
