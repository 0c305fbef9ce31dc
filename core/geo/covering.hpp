// The smallest circle, centred anywhere, that covers some of a set of points.
#pragma once

#include "core/geo/geo.hpp"

#include <array>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>

namespace centipede {

struct Circle {
    Point centre;
    double radius = 0;
};

/// Exact. `count` is from 1 to the number of points.
Circle smallestCovering(std::span<const Point> points, std::size_t count);

/// Whether a set of up to 32 points, with a bit for each, is enough. Any set that includes one that
/// is must be too, and so must all of them together.
using Enough = std::function<bool(std::uint32_t)>;

/// The smallest circle whose points are enough. Exact.
Circle smallestCoveringEnough(std::span<const Point> points, const Enough& enough);

/// The smallest circle whose points weigh at least `weight`, which must be from 1 to their total.
/// Exact to a millimetre up to `exactCoveringLimit` points. Past that it is the smallest that a
/// search finds, and still covers the weight.
Circle smallestCovering(std::span<const Point> points, std::span<const std::size_t> weights,
                        std::size_t weight);

inline constexpr std::size_t exactCoveringLimit = 1200;

inline constexpr std::size_t mostPointsForPair = 256;

/// The two circles that cover `count` of the points between them, the larger first and as small as
/// it can be. Nothing unless it is smaller than `limit`. Exact up to 24 points; past that, only
/// circles through one or two of them are tried. With `enough`, their points must be that too.
std::optional<std::array<Circle, 2>> smallestPairCovering(std::span<const Point> points,
                                                          std::size_t count, double limit,
                                                          const Enough& enough = {});

/// The least value such that the values up to it weigh at least `weight`.
double weightedQuantile(std::span<const double> values, std::span<const std::size_t> weights,
                        std::size_t weight);

} // namespace centipede
