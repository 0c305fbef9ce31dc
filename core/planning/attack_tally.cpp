#include "core/planning/attack_tally.hpp"

#include <algorithm>

namespace centipede {

AttackTally::AttackTally(const Draft& draft, std::size_t capacity)
    : draft_(draft),
      stride_((capacity + wordBits - 1) / wordBits),
      destroyedBy_(draft.size() * stride_),
      levels_(draft.size() * stride_),
      lost_(draft.size()),
      scratch_((draft.code().n + 3) * stride_),
      always_(stride_, ~Word{0}),
      hit_(stride_) {}

const AttackTally::Word* AttackTally::groupHitBesides(std::size_t camera,
                                                      std::size_t holder) const {
    const std::span<const std::size_t> holders = draft_.holdersOf(camera);
    const ShardMask group = draft_.codeOf(camera).groupOf(draft_.shardOf(camera, holder));
    std::fill_n(hit_.begin(), words_, 0);
    for (std::size_t at = 0; at < holders.size(); ++at) {
        if (holders[at] != holder && (group & maskOf(draft_.shardsOf(camera)[at])) != 0) {
            for (std::size_t i = 0; i < words_; ++i) {
                hit_[i] |= destroyedBy_[holders[at] * stride_ + i];
            }
        }
    }
    return group == 0 ? always_.data() : hit_.data();
}

const AttackTally::Word* AttackTally::countedAt(std::size_t camera, std::size_t at) {
    const std::span<const std::size_t> holders = draft_.holdersOf(camera);
    const Word* destroyed = &destroyedBy_[holders[at] * stride_];
    const Code code = draft_.codeOf(camera);
    const ShardMask group = code.isLocal() ? code.groupOf(draft_.shardsOf(camera)[at]) : 0;
    if (group == 0) {
        return destroyed;
    }
    std::fill_n(hit_.begin(), words_, 0);
    for (std::size_t earlier = 0; earlier < at; ++earlier) {
        if ((group & maskOf(draft_.shardsOf(camera)[earlier])) != 0) {
            for (std::size_t i = 0; i < words_; ++i) {
                hit_[i] |= destroyedBy_[holders[earlier] * stride_ + i] & destroyed[i];
            }
        }
    }
    return hit_.data();
}

int AttackTally::excess(std::size_t camera) const {
    int total = 0;
    for (const Levels& at : std::span(levels_).subspan(camera * stride_, words_)) {
        total += std::popcount(at.lost) + std::popcount(at.farGone);
    }
    return total;
}

void AttackTally::clear() {
    std::ranges::fill(destroyedBy_, 0);
    size_ = 0;
    words_ = 0;
}

void AttackTally::add(const std::function<bool(Point)>& destroys) {
    for (std::size_t node = 0; node < draft_.size(); ++node) {
        if (destroys(draft_.points()[node])) {
            destroyedBy_[node * stride_ + size_ / wordBits] |= Word{1} << size_ % wordBits;
        }
    }
    words_ = size_++ / wordBits + 1;
}

std::size_t AttackTally::losses(std::size_t camera, std::size_t first, std::size_t end) const {
    std::size_t count = 0;
    for (std::size_t i = first / wordBits; i < end / wordBits; ++i) {
        count += static_cast<std::size_t>(std::popcount(levels_[camera * stride_ + i].lost));
    }
    return count;
}

void AttackTally::refresh(std::size_t camera) {
    // Row j becomes the attacks that destroy at least j of the holders seen so far.
    const Code code = draft_.codeOf(camera);
    const std::size_t spare = code.isLocal() ? code.globals() : code.spare();
    const std::size_t words = words_;
    Word* rows = scratch_.data();
    std::fill_n(rows, words, ~Word{0});
    std::fill_n(rows + words, (spare + 2) * words, 0);
    for (std::size_t at = 0; at < draft_.holdersOf(camera).size(); ++at) {
        const Word* destroyed = countedAt(camera, at);
        for (std::size_t row = std::min(at + 1, spare + 2); row > 0; --row) {
            Word* above = rows + row * words;
            const Word* below = above - words;
            for (std::size_t i = 0; i < words; ++i) {
                above[i] |= below[i] & destroyed[i];
            }
        }
    }
    Word anyLost = 0;
    const Word* atEdge = rows + spare * words;
    Levels* levels = &levels_[camera * stride_];
    for (std::size_t i = 0; i < words; ++i) {
        levels[i] = {atEdge[i], atEdge[words + i], atEdge[2 * words + i]};
        anyLost |= levels[i].lost;
    }
    lost_[camera] = anyLost != 0 ? 1 : 0;
}

} // namespace centipede
