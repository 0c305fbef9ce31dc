#include "core/relay/shelters.hpp"

#include "core/planning/safety.hpp"

#include <ranges>

namespace centipede {
namespace {

/// Trying each exchange takes too long for a wider code.
constexpr std::size_t widestImproved = 16;

/// Of those with the fewest shards, the one farthest from all the shards.
std::size_t farthestOf(std::span<const GeoPoint> candidates, const std::vector<GeoPoint>& taken) {
    return std::ranges::max(
        std::views::iota(std::size_t{0}, candidates.size()), {}, [&](std::size_t each) {
            double nearest = std::numeric_limits<double>::infinity();
            for (const GeoPoint other : taken) {
                nearest = std::min(nearest, distanceM(candidates[each], other));
            }
            return std::pair(-std::ranges::count(taken, candidates[each]), nearest);
        });
}

} // namespace

Sheltering chooseShelters(Code code, const std::vector<std::optional<GeoPoint>>& places,
                          std::span<const GeoPoint> candidates) {
    Sheltering chosen{.picks = std::vector<std::optional<std::size_t>>(places.size())};
    std::vector<GeoPoint> taken;
    for (const std::optional<GeoPoint>& place : places) {
        if (place) {
            taken.push_back(*place);
        }
    }
    // Each shard that was given a candidate, and its index in `taken`.
    std::vector<std::pair<std::size_t, std::size_t>> open;
    for (std::size_t shard = 0; shard < places.size() && !candidates.empty(); ++shard) {
        if (!places[shard]) {
            const std::size_t pick = farthestOf(candidates, taken);
            chosen.picks[shard] = pick;
            open.emplace_back(shard, taken.size());
            taken.push_back(candidates[pick]);
        }
    }
    const std::size_t lacking = places.size() - taken.size();
    if (lacking > code.spare()) {
        return chosen;
    }
    const auto radius = [&] {
        return smallestDiscCovering(taken, code.spare() + 1 - lacking).radiusM;
    };
    chosen.safeRadiusM = radius();
    for (const auto& [shard, at] : open) {
        for (std::size_t other = 0; other < candidates.size() && code.n <= widestImproved;
             ++other) {
            const GeoPoint before = std::exchange(taken[at], candidates[other]);
            if (const double wider = radius(); wider > chosen.safeRadiusM + 1) {
                chosen.safeRadiusM = wider;
                chosen.picks[shard] = other;
            } else {
                taken[at] = before;
            }
        }
    }
    return chosen;
}

} // namespace centipede
