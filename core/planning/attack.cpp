#include "core/planning/attack.hpp"

#include "core/base/random.hpp"
#include "core/coding/loss_rule.hpp"

#include <algorithm>
#include <array>

namespace centipede {

double Disc::chanceAt(GeoPoint position) const {
    // No degree of latitude is shorter than this, and most cameras need no geodesic.
    constexpr double metresPerDegree = 110'574;
    if (std::abs(position.lat - centre.lat) * metresPerDegree > radiusM) {
        return 0;
    }
    const double away = distanceM(centre, position);
    if (away > radiusM) {
        return 0;
    }
    return falloffM ? std::exp(-away / *falloffM) : 1;
}

std::vector<double> chancesDestroyed(const Fleet& fleet, std::span<const Disc> discs) {
    std::vector<double> chances(fleet.size());
    for (std::size_t camera = 0; camera < fleet.size(); ++camera) {
        for (const Disc& disc : discs) {
            const double chance = disc.chanceAt(fleet[camera].position);
            chances[camera] = chance == 1 ? 1 : chances[camera] + (1 - chances[camera]) * chance;
        }
    }
    return chances;
}

std::vector<double> chancesLost(const Schedule& schedule, std::span<const double> destroyed) {
    std::vector<double> chances;
    // The Poisson-binomial tail: entry j is the chance that at least j holders so far are
    // destroyed.
    std::vector<double> atLeast;
    for (const Placement& placement : schedule) {
        if (placement.code.isLocal()) {
            std::array<double, Code::maxLocalShards> own{};
            std::ranges::transform(placement.holders, own.begin(),
                                   [&](std::size_t holder) { return destroyed[holder]; });
            chances.push_back(LossRule::tabled(placement.code).chanceLost(own));
            continue;
        }
        atLeast.assign(placement.code.spare() + 2, 0);
        atLeast.front() = 1;
        for (const std::size_t holder : placement.holders) {
            for (std::size_t j = atLeast.size() - 1; j > 0 && destroyed[holder] > 0; --j) {
                atLeast[j] = std::lerp(atLeast[j], atLeast[j - 1], destroyed[holder]);
            }
        }
        chances.push_back(atLeast.back());
    }
    return chances;
}

std::vector<bool> drawDestroyed(std::span<const double> chances, std::uint64_t seed) {
    SeededRandom random(seed);
    std::vector<bool> destroyed;
    for (const double chance : chances) {
        destroyed.push_back(random.chance(chance));
    }
    return destroyed;
}

std::vector<bool> camerasInside(const Fleet& fleet, std::span<const Disc> discs) {
    std::vector<bool> inside;
    for (const double chance : chancesDestroyed(fleet, discs)) {
        inside.push_back(chance > 0);
    }
    return inside;
}

std::size_t survivingHolders(const Placement& placement, const std::vector<bool>& destroyed) {
    return static_cast<std::size_t>(std::ranges::count_if(
        placement.holders, [&](std::size_t holder) { return !destroyed[holder]; }));
}

ShardMask shardsLost(const Placement& placement, const std::vector<bool>& destroyed) {
    ShardMask lost = 0;
    for (std::size_t shard = 0; shard < placement.holders.size() && !destroyed.empty(); ++shard) {
        lost |= destroyed[placement.holders[shard]] ? maskOf(shard) : 0;
    }
    return lost;
}

bool isFootageLost(const Placement& placement, const std::vector<bool>& destroyed) {
    return placement.code.isLocal()
               ? !LossRule::tabled(placement.code).survives(shardsLost(placement, destroyed))
               : survivingHolders(placement, destroyed) < placement.code.k;
}

std::vector<bool> footageLost(const Schedule& schedule, const std::vector<bool>& destroyed) {
    std::vector<bool> lost;
    for (const Placement& placement : schedule) {
        lost.push_back(isFootageLost(placement, destroyed));
    }
    return lost;
}

} // namespace centipede
