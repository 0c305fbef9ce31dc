#include "core/planning/radius_search.hpp"

#include "core/planning/attack_tally.hpp"

#include <algorithm>

namespace centipede {
namespace {

constexpr Effort radiusEffort = 350'000'000;
constexpr std::size_t maxDiscs = 2048;
constexpr std::size_t discsLearnedAtOnce = 64;
/// The chance of taking a move that adds 0, 1 or 2 to the excess: exp(-excess / 0.3).
constexpr std::array acceptance{1.0, 0.0357, 0.0013};
/// The other moves go to any camera, which frees the slots that the failing ones need.
constexpr double shareForFailingCameras = 0.7;
/// Where the shards' numbers matter. A swap costs dozens of moves.
constexpr double shareOfSwaps = 0.02;
constexpr double closeEnoughM = 0.01;

/// Aims at a radius a little above the best so far. It keeps the centres of the attacks that have
/// beaten it, moves holders until none of those wins, measures exactly, and learns what it missed.
class RadiusSearch {
public:
    RadiusSearch(Draft& draft, SeededRandom& random, const Restraint* restraint)
        : draft_(draft),
          random_(random),
          restraint_(restraint),
          best_(draft),
          discs_(draft, maxDiscs),
          spots_(draft.size()),
          stale_(draft.size(), true) {}

    Result<double> run(double boundM, const Progress& progress) {
        const Effort allowed = effortFor(draft_.size(), radiusEffort) / (restraint_ ? 4 : 1);
        measure();
        // Each small step would spend moves that the next one undoes.
        double step =
            restraint_ ? boundM : boundM * (draft_.size() > exactCoveringLimit ? 0.08 : 0.03);
        while (spent_ < allowed && boundM - bestM_ > closeEnoughM) {
            CENTIPEDE_CHECK(progress.step("Widening the safe radius", spent_ * 100 / allowed, 100));
            const double target = std::min(bestM_ + step, boundM - closeEnoughM / 2);
            if (!reach(target, std::min(allowed, spent_ + allowed / 8))) {
                step = std::max((target - bestM_) / 2, boundM * 0.001);
                if (restraint_ != nullptr) {
                    returnToBest();
                }
            }
        }
        draft_ = best_;
        return bestM_;
    }

private:
    /// Gives back the moves that a failed attempt has spent.
    void returnToBest() {
        for (std::size_t camera = 0; camera < draft_.size(); ++camera) {
            stale_[camera] =
                !std::ranges::equal(draft_.holdersOf(camera), best_.holdersOf(camera)) ||
                !std::ranges::equal(draft_.shardsOf(camera), best_.shardsOf(camera));
        }
        draft_ = best_;
        moved_ = movedInBest_;
        measure();
    }

    /// Halfway counts: chasing the last few cameras is cheaper at the next, larger radius.
    bool reach(double radius, Effort until) {
        const double enough = (bestM_ + radius) / 2;
        forget(centres_.size() * 4 / 5, radius);
        while (bestM_ < enough && spent_ < until) {
            learnWeakSpots(radius);
            repair(until);
            measure();
        }
        return bestM_ >= enough;
    }

    /// Finds each camera's exact weakest spot, and keeps the schedule if it is the best so far.
    void measure() {
        for (std::size_t camera = 0; camera < draft_.size(); ++camera) {
            if (stale_[camera]) {
                spots_[camera] = weakestSpotAfter(draft_, {.camera = camera});
                stale_[camera] = false;
                spent_ += effortOfMeasuring(draft_.code());
                shakeOffBadLuck(camera);
            }
        }
        const double radius = std::ranges::min(spots_, {}, &Circle::radius).radius;
        if (radius > bestM_) {
            bestM_ = radius;
            best_ = draft_;
            movedInBest_ = moved_;
        }
    }

    /// The tally knows only the count, so no move would mend such a spot.
    void shakeOffBadLuck(std::size_t camera) {
        const Code code = draft_.codeOf(camera);
        for (int tries = 0; tries < 40 && maySwap(draft_, camera, restraint_) &&
                            isUnlucky(draft_, camera, spots_[camera]);
             ++tries) {
            const std::size_t a = random_.below(code.n);
            const std::size_t b = random_.below(code.n);
            if (code.groupOf(draft_.shardsOf(camera)[a]) ==
                code.groupOf(draft_.shardsOf(camera)[b])) {
                draft_.swapShards(camera, a, b);
                spots_[camera] = weakestSpotAfter(draft_, {.camera = camera});
                spent_ += effortOfMeasuring(code);
            }
        }
    }

    void addDisc(Point centre, double radius) {
        discs_.add([&](Point node) { return squaredDistance(node, centre) < radius * radius; });
        spent_ += 2 * draft_.size();
    }

    /// Every disc slows every move, and those that still matter are soon learned again.
    void forget(std::size_t kept, double radius) {
        random_.shuffle(centres_);
        centres_.resize(kept);
        discs_.clear();
        for (const Point centre : centres_) {
            addDisc(centre, radius);
        }
    }

    void learnWeakSpots(double radius) {
        if (centres_.size() + discsLearnedAtOnce > maxDiscs) {
            forget(maxDiscs * 3 / 4, radius);
        }
        std::vector<Circle> weak = spots_;
        std::erase_if(weak, [&](const Circle& spot) { return spot.radius >= radius; });
        std::ranges::stable_sort(weak, {}, &Circle::radius);
        const std::size_t known = centres_.size();
        for (const Circle& spot : weak) {
            const auto covers = [&](Point centre) {
                return distance(centre, spot.centre) + spot.radius < radius;
            };
            if (centres_.size() < known + discsLearnedAtOnce &&
                std::ranges::none_of(std::span(centres_).subspan(known), covers)) {
                centres_.push_back(spot.centre);
                addDisc(spot.centre, radius);
            }
        }
        failing_.clear();
        listed_.assign(draft_.size(), false);
        for (std::size_t camera = 0; camera < draft_.size(); ++camera) {
            refresh(camera);
        }
    }

    void refresh(std::size_t camera) {
        discs_.refresh(camera);
        spent_ += discs_.effortOfRefresh();
        if (discs_.isLost(camera) && !listed_[camera]) {
            listed_[camera] = true;
            failing_.push_back(camera);
        }
    }

    void repair(Effort until) {
        while (!failing_.empty() && spent_ < until) {
            const std::size_t at = random_.below(failing_.size());
            if (discs_.isLost(failing_[at])) {
                tryMove(random_.chance(shareForFailingCameras) ? failing_[at]
                                                               : random_.below(draft_.size()));
            } else {
                listed_[failing_[at]] = false;
                failing_[at] = failing_.back();
                failing_.pop_back();
            }
        }
    }

    void trySwap(std::size_t camera) {
        const std::size_t a = random_.below(draft_.codeOf(camera).n);
        const std::size_t b = random_.below(draft_.codeOf(camera).n);
        const int before = discs_.excess(camera);
        draft_.swapShards(camera, a, b);
        refresh(camera);
        if (discs_.excess(camera) > before) {
            draft_.swapShards(camera, a, b);
            refresh(camera);
        } else {
            stale_[camera] = true;
        }
    }

    void tryMove(std::size_t camera) {
        if (maySwap(draft_, camera, restraint_) && random_.chance(shareOfSwaps)) {
            trySwap(camera);
            return;
        }
        spent_ += discs_.effortOfMove();
        const Move move = proposeMove(draft_, camera, random_);
        int excess = 0;
        for (const Change& change : move.all()) {
            excess += discs_.excessChange(change.camera, change.from, change.to);
        }
        const int moved = restraint_ != nullptr ? restraint_->movedBy(move) : 0;
        if (restraint_ != nullptr && restraint_->renumbers(draft_, move)) {
            return;
        }
        if (moved > 0 && (excess >= 0 || moved_ + moved > restraint_->allowance)) {
            return;
        }
        const auto worse = static_cast<std::size_t>(std::max(excess, 0));
        if (worse < acceptance.size() && random_.chance(acceptance.at(worse))) {
            applyMove(draft_, move);
            moved_ += moved;
            for (const Change& change : move.all()) {
                stale_[change.camera] = true;
                refresh(change.camera);
            }
        }
    }

    Draft& draft_;
    SeededRandom& random_;
    const Restraint* restraint_;
    int moved_ = 0;
    int movedInBest_ = 0;
    Effort spent_ = 0;
    Draft best_;
    double bestM_ = -1;
    std::vector<Point> centres_;
    AttackTally discs_;
    /// The cameras that some disc beats, and some that no longer are.
    std::vector<std::size_t> failing_;
    std::vector<bool> listed_;
    std::vector<Circle> spots_;
    std::vector<bool> stale_;
};

} // namespace

int Restraint::movedBy(const Move& move) const {
    int moved = 0;
    for (const Change& change : move.all()) {
        const std::span<const std::size_t> home = kept.holdersOf(change.camera);
        moved += (std::ranges::contains(home, change.from) ? 1 : 0) -
                 (std::ranges::contains(home, change.to) ? 1 : 0);
    }
    return moved;
}

bool Restraint::renumbers(const Draft& draft, const Move& move) const {
    return std::ranges::any_of(move.all(), [&](const Change& change) {
        return draft.codeOf(change.camera).isLocal() &&
               std::ranges::contains(kept.holdersOf(change.camera), change.to) &&
               kept.shardOf(change.camera, change.to) != draft.shardOf(change.camera, change.from);
    });
}

bool maySwap(const Draft& draft, std::size_t camera, const Restraint* restraint) {
    return draft.codeOf(camera).isLocal() &&
           (restraint == nullptr || restraint->kept.holdersOf(camera).empty());
}

Result<double> widenSafeRadius(Draft& draft, double boundM, SeededRandom& random,
                               const Progress& progress, const Restraint* restraint) {
    return RadiusSearch(draft, random, restraint).run(boundM, progress);
}

} // namespace centipede
