// What the commands that take a fleet and a plan have in common.
#pragma once

#include "app/cli/commands.hpp"
#include "core/planning/planner.hpp"
#include "core/site/site_config.hpp"

namespace centipede::cli {

/// A camera list or `sample:NAME`, with the plan that is its default. Warns of skipped rows.
Result<SiteConfig> loadFleet(const FleetArguments& arguments, Terminal& terminal);

/// The request, with whatever the arguments say laid over it.
Result<PlanRequest> applyArguments(PlanRequest request, const PlanArguments& arguments);

Json planToJson(const Fleet& fleet, const PlanRequest& request, const Plan& plan);
std::string summarisePlan(const Fleet& fleet, const PlanRequest& request, const Plan& plan);

} // namespace centipede::cli
