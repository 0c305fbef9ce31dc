// The exact expected outcome of many attacks at once, on all the machine's cores.
#pragma once

#include "core/analysis/ground.hpp"
#include "core/base/progress.hpp"

namespace centipede {

/// Discs that strike together.
using Attack = std::vector<Disc>;

struct ExpectedLosses {
    /// For each attack, the cameras destroyed. Nodes that only store are not counted.
    std::vector<double> destroyed;
    /// For each schedule, and then each attack, the cameras that lose their footage.
    std::vector<std::vector<double>> lost;
};

/// The same sums as `chancesLost`, in single precision. There must be a schedule.
Result<ExpectedLosses> expectedLosses(const Ground& ground,
                                      std::span<const Schedule* const> schedules,
                                      std::span<const Attack> attacks,
                                      const Progress& progress = {});

} // namespace centipede
