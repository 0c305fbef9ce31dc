// Makes a schedule for a fleet and states what it guarantees. The same request gives the same plan.
#pragma once

#include "core/base/progress.hpp"
#include "core/fleet/fleet.hpp"
#include "core/planning/attack.hpp"
#include "core/planning/limits.hpp"

namespace centipede {

struct Plan {
    Schedule schedule;
    /// How many cameras' shards each node has room for.
    std::vector<std::size_t> slots;
    /// For each camera, the smallest attack that loses its footage.
    std::vector<Disc> weakestSpots;
    /// The camera with the smallest safe radius.
    std::size_t weakest = 0;
    /// No schedule within these slots could have a larger safe radius.
    double boundM = 0;

    /// The code of the weakest camera.
    [[nodiscard]] Code code() const { return schedule[weakest].code; }
    [[nodiscard]] double safeRadiusM() const { return weakestSpots[weakest].radiusM; }
};

/// An impossible request's error says which limit fails and what would fix it.
Result<Plan> makePlan(const Fleet& fleet, const PlanRequest& request,
                      const Progress& progress = {});

/// The guarantees of a schedule that exists already.
Plan assess(const Fleet& fleet, Schedule schedule, std::vector<std::size_t> slots);

/// The same, with the bound that the limit on bytes sets as well.
Plan assess(const Fleet& fleet, Schedule schedule, const Limits& limits);

/// No schedule for the request has a larger safe radius.
double safeRadiusBoundM(const Fleet& fleet, const Limits& limits);

} // namespace centipede
