// Makes a schedule's smallest safe radius as large as it can. docs/planning.md has the method.
#pragma once

#include "core/base/progress.hpp"
#include "core/planning/moves.hpp"

namespace centipede {

/// For a schedule that is in use, where each shard that changes holder must cross the network.
struct Restraint {
    /// The shards that are on their holders already.
    const Draft& kept;
    /// How many of those may move.
    int allowance = 0;

    /// Negative where the move brings shards back.
    [[nodiscard]] int movedBy(const Move& move) const;
    /// It brings a holder of a locally repairable code back, but for another shard than it has.
    [[nodiscard]] bool renumbers(const Draft& draft, const Move& move) const;
};

/// Whether the numbers of a camera's shards matter, and none of them is on its holder already.
bool maySwap(const Draft& draft, std::size_t camera, const Restraint* restraint);

/// Improves a complete draft, and returns its safe radius. It stops early at `boundM`.
Result<double> widenSafeRadius(Draft& draft, double boundM, SeededRandom& random,
                               const Progress& progress, const Restraint* restraint = nullptr);

} // namespace centipede
