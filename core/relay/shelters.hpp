// Which of the nodes in reach should keep the shards whose holders are not. Plain values.
#pragma once

#include "core/coding/code.hpp"
#include "core/geo/geo.hpp"

namespace centipede {

struct Sheltering {
    /// By shard: the candidate for each that had no place, if there is any.
    std::vector<std::optional<std::size_t>> picks;
    /// Of the smallest attack that takes more shards than the code can spare whichever they are.
    /// Zero if too few have a place.
    double safeRadiusM = 0;
};

/// `places` is by shard. A candidate may get several.
Sheltering chooseShelters(Code code, const std::vector<std::optional<GeoPoint>>& places,
                          std::span<const GeoPoint> candidates);

} // namespace centipede
