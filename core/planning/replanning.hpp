// Plans a fleet that has changed, leaving most shards where they are.
#pragma once

#include "core/planning/planner.hpp"

namespace centipede {

/// A schedule that is in use, with the fleet that it was made for. Cameras are matched by id.
struct EarlierPlan {
    Fleet fleet;
    Schedule schedule;
};

/// Keeps every holder that the request still allows, and finds the rest. With `spread` it then
/// moves a few more to win back the earlier safe radius. A new code means planning afresh.
Result<Plan> replan(const Fleet& fleet, const PlanRequest& request, const EarlierPlan& earlier,
                    const Progress& progress = {});

struct Movement {
    /// The shards of the cameras that are in both fleets, and those of them with a new holder.
    std::size_t shards = 0;
    std::size_t moved = 0;
};

Movement movementSince(const EarlierPlan& earlier, const Fleet& fleet, const Schedule& schedule);

/// What is left of the earlier schedule in this fleet. Placements may lack holders.
Schedule carryOver(const EarlierPlan& earlier, const Fleet& fleet);

} // namespace centipede
