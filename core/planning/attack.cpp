#include "core/planning/attack.hpp"

#include <algorithm>

namespace centipede {

std::vector<bool> camerasInside(const Fleet& fleet, std::span<const Disc> discs) {
    std::vector<bool> inside;
    for (const Camera& camera : fleet) {
        inside.push_back(std::ranges::any_of(
            discs, [&](const Disc& disc) { return disc.covers(camera.position); }));
    }
    return inside;
}

std::size_t survivingHolders(const Placement& placement, const std::vector<bool>& destroyed) {
    return static_cast<std::size_t>(std::ranges::count_if(
        placement.holders, [&](std::size_t holder) { return !destroyed[holder]; }));
}

std::vector<bool> footageLost(const Schedule& schedule, const std::vector<bool>& destroyed) {
    std::vector<bool> lost;
    for (const Placement& placement : schedule) {
        lost.push_back(survivingHolders(placement, destroyed) < placement.code.k);
    }
    return lost;
}

} // namespace centipede
