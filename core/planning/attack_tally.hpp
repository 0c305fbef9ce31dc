// Which of many trial attacks would lose each camera's footage, kept as bit sets, so that the
// effect of changing one holder costs a few dozen machine words and no geometry.
#pragma once

#include "core/planning/moves.hpp"

#include <bit>
#include <functional>

namespace centipede {

class AttackTally {
public:
    /// Room for `capacity` attacks. The draft must outlive it.
    AttackTally(const Draft& draft, std::size_t capacity);

    void clear();
    /// Call `refresh` for every camera before asking about it again.
    void add(const std::function<bool(Point)>& destroys);
    /// Call whenever the camera's holders have changed.
    void refresh(std::size_t camera);

    [[nodiscard]] Effort effortOfMove() const { return 12 + 2 * words_; }
    [[nodiscard]] Effort effortOfRefresh() const {
        return (words_ + 2) * draft_.code().n * (draft_.code().spare() + 2) / 3;
    }

    /// How many of the attacks from `first` up to `end`, both multiples of 64, lose its footage.
    [[nodiscard]] std::size_t losses(std::size_t camera, std::size_t first, std::size_t end) const;
    /// The holders destroyed beyond those that can be spared, up to two an attack, summed.
    [[nodiscard]] int excess(std::size_t camera) const;
    [[nodiscard]] bool isLost(std::size_t camera) const { return lost_[camera] != 0; }

    /// The change in the holders destroyed beyond those that can be spared, summed over the
    /// attacks, if the camera used `to` in place of `from`.
    [[nodiscard]] int excessChange(std::size_t camera, std::size_t from, std::size_t to) const {
        return change(camera, from, to,
                      [](const Levels& at) { return std::pair(at.atEdge, at.lost); });
    }

    /// The same for the number of attacks that lose its footage.
    [[nodiscard]] int lossChange(std::size_t camera, std::size_t from, std::size_t to) const {
        return change(camera, from, to, [](const Levels& at) {
            return std::pair(at.atEdge & ~at.lost, at.lost & ~at.farGone);
        });
    }

private:
    using Word = std::uint64_t;
    static constexpr std::size_t wordBits = 64;

    /// The attacks that destroy at least as many of a camera's holders as it can spare, at least
    /// one more, and at least two more. Under a locally repairable code, the first in each group is
    /// not counted, and only the global parities are spare.
    struct Levels {
        Word atEdge = 0;
        Word lost = 0;
        Word farGone = 0;
    };

    /// `counted` gives the attacks in which one holder more hurts, and those in which one fewer
    /// helps.
    template <class Counted>
    [[nodiscard]] int change(std::size_t camera, std::size_t from, std::size_t to,
                             Counted counted) const {
        const Levels* levels = &levels_[camera * stride_];
        const Word* leaving = &destroyedBy_[from * stride_];
        const Word* coming = &destroyedBy_[to * stride_];
        const Word* matters =
            draft_.codeOf(camera).isLocal() ? groupHitBesides(camera, from) : always_.data();
        int total = 0;
        for (std::size_t i = 0; i < words_; ++i) {
            const auto [hurts, helps] = counted(levels[i]);
            total += std::popcount(hurts & matters[i] & coming[i] & ~leaving[i]);
            total -= std::popcount(helps & matters[i] & leaving[i] & ~coming[i]);
        }
        return total;
    }

    /// The attacks that destroy another holder in this one's group; all of them if it is in none.
    /// Valid until the next call.
    [[nodiscard]] const Word* groupHitBesides(std::size_t camera, std::size_t holder) const;
    /// The attacks in which the holder at that place adds to the camera's count.
    const Word* countedAt(std::size_t camera, std::size_t at);

    const Draft& draft_;
    std::size_t stride_;
    std::size_t size_ = 0;
    std::size_t words_ = 0;
    /// For each node, the attacks that destroy it.
    std::vector<Word> destroyedBy_;
    std::vector<Levels> levels_;
    std::vector<std::uint8_t> lost_;
    std::vector<Word> scratch_;
    std::vector<Word> always_;
    mutable std::vector<Word> hit_;
};

} // namespace centipede
