// The Centipede paper's attack model, and its exact consequences for a schedule.
#pragma once

#include "core/fleet/fleet.hpp"
#include "core/planning/schedule.hpp"

#include <span>

namespace centipede {

/// Destroys every camera within its radius, rim included.
struct Disc {
    GeoPoint centre;
    double radiusM = 0;

    [[nodiscard]] bool covers(GeoPoint position) const {
        return distanceM(centre, position) <= radiusM;
    }
    bool operator==(const Disc&) const = default;
};

/// For each camera, whether any of the discs covers it.
std::vector<bool> camerasInside(const Fleet& fleet, std::span<const Disc> discs);

std::size_t survivingHolders(const Placement& placement, const std::vector<bool>& destroyed);

/// For each camera, whether fewer than k of its holders survive.
std::vector<bool> footageLost(const Schedule& schedule, const std::vector<bool>& destroyed);

} // namespace centipede
