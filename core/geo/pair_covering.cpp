#include "core/geo/covering.hpp"

#include <algorithm>
#include <bitset>
#include <vector>

namespace centipede {
namespace {

constexpr std::size_t mostForTriangles = 24;

struct Candidate {
    Circle circle;
    std::bitset<mostPointsForPair> covered;
    std::size_t count = 0;
};

/// Smallest first, and none as large as `limit`.
std::vector<Candidate> circlesAmong(std::span<const Point> points, double limit) {
    std::vector<Candidate> found;
    const auto add = [&](Circle circle) {
        if (circle.radius >= limit) {
            return;
        }
        Candidate& candidate = found.emplace_back(circle);
        const double reach = circle.radius * circle.radius * (1 + 1e-9) + 1e-9;
        for (std::size_t i = 0; i < points.size(); ++i) {
            candidate.covered[i] = squaredDistance(points[i], circle.centre) <= reach;
        }
        candidate.count = candidate.covered.count();
    };
    const auto isNear = [&](std::size_t a, std::size_t b) {
        return distance(points[a], points[b]) < 2 * limit;
    };
    for (std::size_t a = 0; a < points.size(); ++a) {
        for (std::size_t b = a; b < points.size(); ++b) {
            add({(points[a] + points[b]) * 0.5, distance(points[a], points[b]) / 2});
            const bool triangles = b > a && points.size() <= mostForTriangles && isNear(a, b);
            for (std::size_t c = b + 1; triangles && c < points.size(); ++c) {
                if (isNear(a, c) && isNear(b, c)) {
                    add(smallestCovering(std::array{points[a], points[b], points[c]}, 3));
                }
            }
        }
    }
    std::ranges::stable_sort(found, {}, [](const Candidate& each) { return each.circle.radius; });
    return found;
}

} // namespace

std::optional<std::array<Circle, 2>> smallestPairCovering(std::span<const Point> points,
                                                          std::size_t count, double limit,
                                                          const Enough& enough) {
    const std::vector<Candidate> circles = circlesAmong(points, limit);
    std::size_t fullest = 0;
    for (std::size_t larger = 0; larger < circles.size(); ++larger) {
        const Candidate& first = circles[larger];
        fullest = std::max(fullest, first.count);
        for (std::size_t other = 0; other <= larger && first.count + fullest >= count; ++other) {
            if (first.count + circles[other].count < count) {
                continue;
            }
            if (const auto both = first.covered | circles[other].covered;
                both.count() >= count &&
                (!enough || enough(static_cast<std::uint32_t>(both.to_ulong())))) {
                return std::array{first.circle, circles[other].circle};
            }
        }
    }
    return std::nullopt;
}

} // namespace centipede
