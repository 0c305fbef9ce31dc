#include "core/planning/clustering.hpp"

#include <algorithm>
#include <limits>
#include <numeric>

namespace centipede {
namespace {

constexpr double infinity = std::numeric_limits<double>::infinity();

std::size_t nearestOf(std::span<const Point> centres, Point point) {
    const auto nearest = std::ranges::min_element(
        centres, {}, [&](Point centre) { return squaredDistance(centre, point); });
    return static_cast<std::size_t>(nearest - centres.begin());
}

std::vector<Point> spreadCentres(std::span<const Point> points, std::size_t count,
                                 SeededRandom& random) {
    std::vector<Point> centres{points[random.below(points.size())]};
    std::vector<double> gaps(points.size(), infinity);
    while (centres.size() < count) {
        for (std::size_t i = 0; i < points.size(); ++i) {
            gaps[i] = std::min(gaps[i], squaredDistance(points[i], centres.back()));
        }
        double left = random.unit() * std::accumulate(gaps.begin(), gaps.end(), 0.0);
        std::size_t chosen = 0;
        for (; chosen + 1 < points.size() && left >= gaps[chosen]; ++chosen) {
            left -= gaps[chosen];
        }
        centres.push_back(points[chosen]);
    }
    return centres;
}

/// The distance within which a point has, on average, 2% of the others: the method's usual rule.
double cutoffDistance(std::span<const Point> points) {
    SeededRandom random(1);
    std::vector<double> sample;
    for (int i = 0; i < 20'000; ++i) {
        const double length =
            distance(points[random.below(points.size())], points[random.below(points.size())]);
        if (length > 0) {
            sample.push_back(length);
        }
    }
    std::ranges::sort(sample);
    return sample.empty() ? 1 : sample[sample.size() / 50];
}

std::vector<double> densities(std::span<const Point> points, double cutoff) {
    std::vector<double> density(points.size());
    for (std::size_t a = 0; a < points.size(); ++a) {
        for (std::size_t b = 0; b < a; ++b) {
            const double scaled = squaredDistance(points[a], points[b]) / (cutoff * cutoff);
            const double share = scaled < 16 ? std::exp(-scaled) : 0;
            density[a] += share;
            density[b] += share;
        }
    }
    return density;
}

} // namespace

std::vector<std::size_t> kMeans(std::span<const Point> points, std::size_t count,
                                SeededRandom& random) {
    std::vector<Point> centres = spreadCentres(points, count, random);
    std::vector<std::size_t> cluster(points.size(), count);
    bool moved = true;
    for (int round = 0; round < 100 && moved; ++round) {
        moved = false;
        std::vector<Point> sums(count);
        std::vector<double> members(count);
        for (std::size_t i = 0; i < points.size(); ++i) {
            const std::size_t nearest = nearestOf(centres, points[i]);
            moved = moved || nearest != cluster[i];
            cluster[i] = nearest;
            sums[nearest] = sums[nearest] + points[i];
            members[nearest] += 1;
        }
        for (std::size_t c = 0; c < count; ++c) {
            centres[c] = members[c] > 0 ? sums[c] * (1 / members[c]) : centres[c];
        }
    }
    return cluster;
}

DensityClusters densityPeaks(std::span<const Point> points) {
    const double cutoff = cutoffDistance(points);
    DensityClusters result{.density = densities(points, cutoff),
                           .cluster = std::vector<std::size_t>(points.size())};
    std::vector<std::size_t> order(points.size());
    std::ranges::iota(order, 0U);
    std::ranges::stable_sort(order, std::greater(),
                             [&](std::size_t i) { return result.density[i]; });

    std::size_t peaks = 0;
    std::vector<Point> denser;
    for (const std::size_t i : order) {
        const std::size_t nearest = denser.empty() ? 0 : nearestOf(denser, points[i]);
        // Past three cutoffs a neighbour adds nothing to a density, so it is on another hill.
        const bool isPeak = denser.empty() || distance(denser[nearest], points[i]) > 3 * cutoff;
        result.cluster[i] = isPeak ? peaks++ : result.cluster[order[nearest]];
        denser.push_back(points[i]);
    }
    return result;
}

} // namespace centipede
