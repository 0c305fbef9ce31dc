#include "core/planning/strategies.hpp"

#include "core/base/text.hpp"
#include "core/planning/clustering.hpp"

#include <algorithm>
#include <numeric>

namespace centipede {
namespace {

using Indexes = std::vector<std::size_t>;

Indexes everyone(std::size_t count) {
    Indexes indexes(count);
    std::ranges::iota(indexes, 0U);
    return indexes;
}

/// Early cameras get the best holders, so the order is part of the strategy.
Indexes turnOrder(const Draft& draft, const Fleet& fleet, Strategy strategy, SeededRandom& random) {
    Indexes order = everyone(fleet.size());
    const auto largestFirst = [&](std::size_t i) { return -fleet[i].bitsPerSecond.value_or(0); };
    if (strategy == Strategy::GecStorage) {
        std::ranges::stable_sort(order, {}, largestFirst);
    } else if (strategy == Strategy::GecDensity) {
        const DensityClusters found = densityPeaks(draft.points());
        std::ranges::stable_sort(order, {}, [&](std::size_t i) {
            return std::tuple(found.cluster[i], largestFirst(i), -found.density[i]);
        });
    } else {
        random.shuffle(order);
    }
    return order;
}

/// GEC: each next holder is the free node farthest from the camera and from its holders so far.
void chooseFarthest(Draft& draft, std::size_t owner) {
    const std::span<const Point> points = draft.points();
    std::vector<double> clearance(points.size(), std::numeric_limits<double>::infinity());
    std::size_t latest = owner;
    while (draft.holdersOf(owner).size() < draft.code().n) {
        std::size_t best = owner;
        double bestClearance = -1;
        for (std::size_t node = 0; node < points.size(); ++node) {
            clearance[node] =
                std::min(clearance[node], squaredDistance(points[node], points[latest]));
            if (clearance[node] > bestClearance && draft.canAdd(owner, node)) {
                best = node;
                bestClearance = clearance[node];
            }
        }
        if (best == owner) {
            return;
        }
        draft.add(owner, best);
        latest = best;
    }
}

/// Adds up to `count` of the candidates, which it reorders, each free one being equally likely.
void chooseAtRandom(Draft& draft, std::size_t owner, Indexes& candidates, std::size_t count,
                    SeededRandom& random) {
    for (std::size_t left = candidates.size(); left > 0 && count > 0; --left) {
        std::swap(candidates[left - 1], candidates[random.below(left)]);
        if (draft.canAdd(owner, candidates[left - 1])) {
            draft.add(owner, candidates[left - 1]);
            --count;
        }
    }
}

} // namespace

Status placeAsInPaper(Draft& draft, const Fleet& fleet, Strategy strategy, std::uint64_t seed,
                      const Progress& progress) {
    SeededRandom random(seed);
    const std::size_t n = draft.code().n;
    Indexes all = everyone(fleet.size());
    Indexes clusterOf;
    std::vector<Indexes> clusters;
    if (strategy == Strategy::KMeans) {
        clusterOf = kMeans(draft.points(), n + 1, random);
        clusters.resize(n + 1);
        for (const std::size_t camera : all) {
            clusters[clusterOf[camera]].push_back(camera);
        }
    }

    std::size_t done = 0;
    for (const std::size_t owner : turnOrder(draft, fleet, strategy, random)) {
        CENTIPEDE_CHECK(progress.step("Choosing holders", done++, fleet.size()));
        for (std::size_t cluster = 0; cluster < clusters.size(); ++cluster) {
            chooseAtRandom(draft, owner, clusters[cluster], cluster == clusterOf[owner] ? 0 : 1,
                           random);
        }
        if (strategy == Strategy::KMeans || strategy == Strategy::Random) {
            chooseAtRandom(draft, owner, all, n - draft.holdersOf(owner).size(), random);
        } else {
            chooseFarthest(draft, owner);
        }
        while (draft.holdersOf(owner).size() < n) {
            if (!draft.addByDisplacing(owner)) {
                return fail(Fault::BadInput,
                            "the storage limit leaves camera {} only {} of its {} holders. Allow "
                            "more slots, or use a code with fewer holders",
                            quote(fleet[owner].id.text()), draft.holdersOf(owner).size(), n);
            }
        }
    }
    return {};
}

} // namespace centipede
