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
    const auto largestFirst = [&](std::size_t i) { return -draft.limits().bitsPerSecond[i]; };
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
    for (const std::size_t holder : draft.holdersOf(owner)) {
        for (std::size_t node = 0; node < points.size(); ++node) {
            clearance[node] =
                std::min(clearance[node], squaredDistance(points[node], points[holder]));
        }
    }
    std::size_t latest = owner;
    while (draft.lacking(owner) > 0) {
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

class Chooser {
public:
    Chooser(Draft& draft, Strategy strategy, SeededRandom& random)
        : draft_(draft), strategy_(strategy), random_(random), all_(everyone(draft.size())) {
        if (strategy == Strategy::KMeans) {
            clusters_.resize(draft.code().n + 1);
            clusterOf_ = kMeans(draft.points(), clusters_.size(), random);
            for (const std::size_t camera : all_) {
                clusters_[clusterOf_[camera]].push_back(camera);
            }
        }
    }

    /// Adds as many of the holders that the camera lacks as the limits leave it.
    void fill(std::size_t owner) {
        for (std::size_t cluster = 0; cluster < clusters_.size(); ++cluster) {
            const auto isThere = [&](std::size_t node) { return clusterOf_[node] == cluster; };
            if (draft_.lacking(owner) > 0 && !isThere(owner) &&
                std::ranges::none_of(draft_.holdersOf(owner), isThere)) {
                chooseAtRandom(draft_, owner, clusters_[cluster], 1, random_);
            }
        }
        if (strategy_ == Strategy::KMeans || strategy_ == Strategy::Random) {
            chooseAtRandom(draft_, owner, all_, draft_.lacking(owner), random_);
        } else {
            chooseFarthest(draft_, owner);
        }
    }

private:
    Draft& draft_;
    Strategy strategy_;
    SeededRandom& random_;
    Indexes all_;
    Indexes clusterOf_;
    std::vector<Indexes> clusters_;
};

Indexes releaseHolders(Draft& draft, std::size_t owner) {
    Indexes holders(draft.holdersOf(owner).begin(), draft.holdersOf(owner).end());
    for (const std::size_t holder : holders) {
        draft.remove(owner, holder);
    }
    return holders;
}

} // namespace

Status placeAsInPaper(Draft& draft, const Fleet& fleet, Strategy strategy, std::uint64_t seed,
                      const Progress& progress) {
    SeededRandom random(seed);
    Chooser chooser(draft, strategy, random);
    std::size_t done = 0;
    for (const std::size_t owner : turnOrder(draft, fleet, strategy, random)) {
        CENTIPEDE_CHECK(progress.step("Choosing holders", done++, fleet.size()));
        if (draft.lacking(owner) > 0) {
            chooser.fill(owner);
        }
        while (draft.lacking(owner) > 0) {
            if (!draft.addByDisplacing(owner)) {
                return fail(Fault::BadInput,
                            "the storage limit leaves camera {} only {} of its {} holders. Allow "
                            "more slots, or use a code with fewer holders",
                            quote(fleet[owner].id.text()), draft.holdersOf(owner).size(),
                            draft.codeOf(owner).n);
            }
        }
    }
    return {};
}

Status chooseAgainAsInPaper(Draft& draft, const Fleet& fleet, Strategy strategy, std::uint64_t seed,
                            const Progress& progress) {
    SeededRandom random(seed);
    Chooser chooser(draft, strategy, random);
    std::size_t done = 0;
    for (const std::size_t owner : turnOrder(draft, fleet, strategy, random)) {
        CENTIPEDE_CHECK(progress.step("Choosing holders", done++, fleet.size()));
        const Indexes before = releaseHolders(draft, owner);
        chooser.fill(owner);
        if (draft.lacking(owner) > 0) {
            releaseHolders(draft, owner);
            for (const std::size_t holder : before) {
                draft.add(owner, holder);
            }
        }
    }
    return {};
}

} // namespace centipede
