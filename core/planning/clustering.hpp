// The two ways of grouping cameras that the Centipede paper's strategies use.
#pragma once

#include "core/base/random.hpp"
#include "core/geo/geo.hpp"

#include <span>
#include <vector>

namespace centipede {

/// Each point's cluster, from 0 to count - 1: Lloyd's algorithm from a k-means++ start.
std::vector<std::size_t> kMeans(std::span<const Point> points, std::size_t count,
                                SeededRandom& random);

struct DensityClusters {
    std::vector<double> density;
    /// Each point's cluster, numbered from the one with the densest peak.
    std::vector<std::size_t> cluster;
};

/// Rodriguez and Laio's clustering: a peak is a dense point that is far from any denser one, and
/// every other point joins its nearest denser neighbour.
DensityClusters densityPeaks(std::span<const Point> points);

} // namespace centipede
