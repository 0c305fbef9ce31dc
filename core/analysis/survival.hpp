// How much footage survives as attacks grow, under this plan and under the other strategies.
#pragma once

#include "core/analysis/losses.hpp"
#include "core/planning/planner.hpp"

#include <memory>

namespace centipede {

struct Rival {
    Strategy strategy = Strategy::Spread;
    std::shared_ptr<const Plan> plan;
};

/// The plan itself first, then the same request by `spread`, GEC, k-means and at random. Past
/// 30,000 cameras the first two would take too long, and are left out.
Result<std::vector<Rival>> planRivals(const Fleet& fleet, const PlanRequest& request,
                                      std::shared_ptr<const Plan> plan,
                                      const Progress& progress = {});

struct Survival {
    std::vector<double> radiiM;
    /// For each rival, and then each radius, the expected share of cameras whose footage survives.
    std::vector<std::vector<double>> shares;
    /// The same if each camera kept its footage on its own card alone.
    std::vector<double> onOwnCards;
    /// The attacks are centred on this many of the cameras, in turn.
    std::size_t centres = 0;
};

/// `falloff` is a multiple of the radius, or zero for none.
Result<Survival> survivalOf(const Ground& ground, std::span<const Rival> rivals, double falloff,
                            const Progress& progress = {});

} // namespace centipede
