// The trade between days of footage and the safe radius: the more shards a node far out may hold,
// the safer the site, and the sooner that node's card is full.
#pragma once

#include "core/planning/planner.hpp"

#include <memory>

namespace centipede {

struct TradePoint {
    /// The request that gives this plan.
    PlanRequest request;
    std::shared_ptr<const Plan> plan;
    double daysKept = 0;
};

/// Plans the fleet for several retentions, from the longest that it allows down to a quarter of
/// that. Longest first, and without the points that another beats on both counts.
Result<std::vector<TradePoint>> tradeDaysForRadius(const Fleet& fleet, const PlanRequest& request,
                                                   const Progress& progress = {});

} // namespace centipede
