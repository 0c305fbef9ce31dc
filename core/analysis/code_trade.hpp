// What each code would cost a fleet, and what it would give.
#pragma once

#include "core/planning/planner.hpp"

#include <memory>

namespace centipede {

/// Of rebuilding one lost shard, in shards, on average over the schedule. Its successor is taken to
/// be in the same delay circle.
struct RepairCost {
    /// Sent between any two nodes.
    double read = 0;
    /// Of those, the ones that reach the successor, and the ones that cross between circles.
    double received = 0;
    double crossed = 0;
};

struct CodePoint {
    /// The request that gives this plan.
    PlanRequest request;
    std::shared_ptr<const Plan> plan;
    /// The shards' bytes for each byte of video.
    double storage = 0;
    /// For each byte that was lost.
    RepairCost repair;
    /// To rebuild a day of one shard, at the usual limit on a holder's repair rate.
    double repairSeconds = 0;
};

CodePoint weighCode(const Fleet& fleet, const PlanRequest& request,
                    std::shared_ptr<const Plan> plan);

/// Its code, for people.
std::string titleOf(const CodePoint& point);

/// The request's own plan comes first. The fleet is then planned with the usual code, and with the
/// locally repairable and adaptive ones that fit it.
Result<std::vector<CodePoint>> compareCodes(const Fleet& fleet, const PlanRequest& request,
                                            std::shared_ptr<const Plan> plan,
                                            const Progress& progress = {});

} // namespace centipede
