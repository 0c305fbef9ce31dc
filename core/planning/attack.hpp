// The Centipede paper's attack model, and its exact consequences for a schedule.
#pragma once

#include "core/fleet/fleet.hpp"
#include "core/planning/schedule.hpp"

#include <span>

namespace centipede {

struct Disc {
    GeoPoint centre;
    /// The rim is inside.
    double radiusM = 0;
    /// A camera inside, at distance d, is destroyed with the chance exp(-d / falloff); without one,
    /// for certain. It is the paper's 1 / alpha.
    std::optional<double> falloffM;

    [[nodiscard]] double chanceAt(GeoPoint position) const;
    bool operator==(const Disc&) const = default;
};

inline constexpr std::size_t maxDiscsInAttack = 100;
/// Half-way round the Earth.
inline constexpr double maxRadiusM = 2e7;

/// An attack that can be run again, with the same outcome.
struct SavedDrill {
    std::string name;
    std::vector<Disc> discs;
    std::uint64_t seed = 1;

    bool operator==(const SavedDrill&) const = default;
};

/// For each camera. The discs strike independently.
std::vector<double> chancesDestroyed(const Fleet& fleet, std::span<const Disc> discs);

/// For each camera, the exact chance that the holders which survive cannot rebuild its footage.
std::vector<double> chancesLost(const Schedule& schedule, std::span<const double> destroyed);

/// One outcome of those chances. A camera's luck depends only on the seed and its index.
std::vector<bool> drawDestroyed(std::span<const double> chances, std::uint64_t seed);

/// For each camera, whether any of the discs could destroy it.
std::vector<bool> camerasInside(const Fleet& fleet, std::span<const Disc> discs);

std::size_t survivingHolders(const Placement& placement, const std::vector<bool>& destroyed);

/// For a locally repairable code: the shards whose holders are destroyed. None if that is empty.
ShardMask shardsLost(const Placement& placement, const std::vector<bool>& destroyed);

/// Whether the holders that survive cannot rebuild its footage.
bool isFootageLost(const Placement& placement, const std::vector<bool>& destroyed);
/// The same for each camera.
std::vector<bool> footageLost(const Schedule& schedule, const std::vector<bool>& destroyed);

} // namespace centipede
