#include "core/planning/attack_tally.hpp"

#include <algorithm>

namespace centipede {

AttackTally::AttackTally(const Draft& draft, std::size_t capacity)
    : draft_(draft),
      stride_((capacity + wordBits - 1) / wordBits),
      destroyedBy_(draft.size() * stride_),
      levels_(draft.size() * stride_),
      lost_(draft.size()),
      scratch_((draft.code().spare() + 3) * stride_) {}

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
    const std::size_t spare = draft_.codeOf(camera).spare();
    const std::size_t words = words_;
    Word* rows = scratch_.data();
    std::fill_n(rows, words, ~Word{0});
    std::fill_n(rows + words, (spare + 2) * words, 0);
    std::size_t seen = 0;
    for (const std::size_t holder : draft_.holdersOf(camera)) {
        const Word* destroyed = &destroyedBy_[holder * stride_];
        for (std::size_t row = std::min(++seen, spare + 2); row > 0; --row) {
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
