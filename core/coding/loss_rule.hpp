// Which losses a locally repairable code survives, worked out with no shards at hand. A plain
// value.
#pragma once

#include "core/coding/code.hpp"

#include <span>
#include <vector>

namespace centipede {

class LossRule {
public:
    /// It solves each doubtful loss when it is asked.
    explicit LossRule(Code code);
    /// It has solved them all, once for the process, which can take a second or two. Any thread may
    /// call this.
    static const LossRule& tabled(Code code);

    [[nodiscard]] bool survives(ShardMask lost) const;

    /// Each group's parity covers its first loss, and the global parities must cover all the rest.
    /// No code of this shape survives more, and this one survives nearly all that is within it.
    [[nodiscard]] bool isWithinCount(ShardMask lost) const {
        return uncovered(lost) <= code_.globals();
    }
    /// How many more shards could go, whichever they are, by that count. Negative once it is lost.
    [[nodiscard]] int spareAfter(ShardMask lost) const;

    /// The exact chance that it is lost, from each shard's independent chance. It must be tabled.
    [[nodiscard]] double chanceLost(std::span<const double> chances) const;

private:
    [[nodiscard]] std::size_t uncovered(ShardMask lost) const;
    [[nodiscard]] double chancePastCount(std::span<const double> chances) const;

    Code code_;
    std::vector<ShardMask> groups_;
    bool tabled_ = false;
    /// The losses within the count whose equations happen to be dependent in GF(2^8), in order.
    std::vector<ShardMask> unlucky_;
};

} // namespace centipede
