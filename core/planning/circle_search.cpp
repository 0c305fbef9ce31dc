#include "core/planning/circle_search.hpp"

#include "core/coding/pieces.hpp"

#include <algorithm>

namespace centipede {
namespace {

constexpr Effort circleEffort = 900'000'000;
constexpr Effort effortOfProposal = 60;

/// The pairs of holders that share both a group and a circle. It is highest when groups are made
/// of whole circles, and unlike the number of pieces it rises with every step that way.
int closenessOf(const Draft& draft, const Change& change) {
    const Code code = draft.codeOf(change.camera);
    if (!code.isLocal()) {
        return 0;
    }
    std::array<std::size_t, Code::maxLocalShards> circles{};
    for (std::size_t at = 0; const std::size_t holder : draft.holdersOf(change.camera)) {
        circles.at(draft.shardsOf(change.camera)[at++]) =
            draft.limits().circles[holder == change.from ? change.to : holder];
    }
    int pairs = 0;
    for (std::size_t group = 0; group < code.locals; ++group) {
        for (ShardMask left = code.group(group); left != 0;) {
            const std::size_t circle = circles.at(static_cast<std::size_t>(std::countr_zero(left)));
            left &= left - 1;
            for (ShardMask other = left; other != 0; other &= other - 1) {
                pairs +=
                    circles.at(static_cast<std::size_t>(std::countr_zero(other))) == circle ? 1 : 0;
            }
        }
    }
    return pairs;
}

class CircleSearch {
public:
    CircleSearch(Draft& draft, double radiusM, SeededRandom& random, const Restraint* restraint)
        : draft_(draft), radiusM_(radiusM), random_(random), restraint_(restraint) {}

    Status run(const Progress& progress) {
        const Effort allowed = effortFor(draft_.size(), circleEffort) / (restraint_ ? 16 : 1);
        for (std::size_t tries = 0; spent_ < allowed; ++tries) {
            if (tries % 20'000 == 0) {
                CENTIPEDE_CHECK(
                    progress.step("Gathering groups into circles", spent_ * 100 / allowed, 100));
            }
            spent_ += effortOfProposal;
            const std::size_t camera = random_.below(draft_.size());
            if (!draft_.codeOf(camera).isLocal()) {
                continue;
            }
            if (maySwap(draft_, camera, restraint_) && random_.chance(0.3)) {
                trySwap(camera);
            } else {
                tryMove(camera);
            }
        }
        return {};
    }

private:
    bool keepsRadius(const Change& change) {
        spent_ += effortOfMeasuring(draft_.codeOf(change.camera));
        return weakestSpotAfter(draft_, change).radius >= radiusM_ - 1e-6;
    }

    void trySwap(std::size_t camera) {
        const std::size_t a = random_.below(draft_.codeOf(camera).n);
        const std::size_t b = random_.below(draft_.codeOf(camera).n);
        const int before = closenessOf(draft_, {.camera = camera});
        draft_.swapShards(camera, a, b);
        if (closenessOf(draft_, {.camera = camera}) <= before || !keepsRadius({.camera = camera})) {
            draft_.swapShards(camera, a, b);
        }
    }

    void tryMove(std::size_t camera) {
        const Move move = proposeMove(draft_, camera, random_);
        int gain = 0;
        for (const Change& change : move.all()) {
            gain += closenessOf(draft_, change) - closenessOf(draft_, {.camera = change.camera});
            if (restraint_ != nullptr &&
                std::ranges::contains(restraint_->kept.holdersOf(change.camera), change.from)) {
                return;
            }
        }
        if (gain > 0 && (restraint_ == nullptr || !restraint_->renumbers(draft_, move)) &&
            std::ranges::all_of(move.all(), std::bind_front(&CircleSearch::keepsRadius, this))) {
            applyMove(draft_, move);
        }
    }

    Draft& draft_;
    double radiusM_;
    SeededRandom& random_;
    const Restraint* restraint_;
    Effort spent_ = 0;
};

/// Its holders in the order of their shards.
std::vector<std::size_t> inWholeCircles(const Draft& draft, std::size_t camera) {
    const Code code = draft.codeOf(camera);
    std::map<std::size_t, std::vector<std::size_t>> byCircle;
    for (const std::size_t holder : draft.holdersOf(camera)) {
        byCircle[draft.limits().circles[holder]].push_back(holder);
    }
    std::vector<std::vector<std::size_t>> left;
    for (auto& [circle, holders] : byCircle) {
        left.push_back(std::move(holders));
    }
    std::vector<std::size_t> ordered(code.n);
    for (std::size_t group = 0; group <= code.locals; ++group) {
        std::vector<std::size_t> free =
            shardsIn(group < code.locals ? code.group(group)
                                         : ((maskOf(code.globals()) - 1) << code.k) << code.locals);
        while (!free.empty()) {
            // The largest that fits whole, or failing that a part of the smallest.
            auto& circle = *std::ranges::max_element(left, {}, [&](const auto& each) {
                const auto size = std::ssize(each);
                return std::pair(size > 0, size <= std::ssize(free) ? size : -size);
            });
            for (; !circle.empty() && !free.empty(); circle.pop_back(), free.pop_back()) {
                ordered[free.back()] = circle.back();
            }
        }
    }
    return ordered;
}

} // namespace

Status gatherCircles(Draft& draft, double radiusM, SeededRandom& random, const Progress& progress,
                     const Restraint* restraint) {
    return draft.limits().circles.empty()
               ? Status()
               : CircleSearch(draft, radiusM, random, restraint).run(progress);
}

void numberByCircles(Draft& draft) {
    for (std::size_t camera = 0; camera < draft.size(); ++camera) {
        if (draft.limits().circles.empty() || !draft.codeOf(camera).isLocal()) {
            continue;
        }
        const std::vector<std::size_t> ordered = inWholeCircles(draft, camera);
        for (const std::size_t holder : ordered) {
            draft.remove(camera, holder);
        }
        for (const std::size_t holder : ordered) {
            draft.add(camera, holder);
        }
    }
}

} // namespace centipede
