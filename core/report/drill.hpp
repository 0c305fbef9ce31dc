// A plan, and an attack on it: the subject of every report and export. Plain values.
#pragma once

#include "core/analysis/rehearsal.hpp"
#include "core/drive/census.hpp"
#include "core/planning/capacity.hpp"
#include "core/planning/planner.hpp"

#include <memory>

namespace centipede::report {

struct Drill {
    std::string site;
    Fleet fleet;
    PlanRequest request;
    std::shared_ptr<const Plan> plan;
    /// None for a report on the plan alone.
    std::vector<Disc> discs;
    std::uint64_t seed = 1;
    /// Where it has been run.
    std::optional<DrillOutcome> outcome;
    /// What the outcome was read back from.
    enum class Ground : std::uint8_t { Rehearsal, Emulated, Live } ground = Ground::Rehearsal;
    /// The arguments of `centipede drill` that give this plan.
    std::vector<std::string> planArguments;
    /// What reading the camera list left out or doubted.
    std::vector<std::string> listWarnings;
    /// Of a replicated catalog: the nodes that have it, and as k their majority.
    std::optional<Placement> replicas;
    drive::Census caseFiles;
};

/// What the attack is expected to do.
struct Forecast {
    /// Each camera's chances.
    std::vector<double> destroyed;
    std::vector<double> lost;
    /// Nodes that only store are not counted.
    double expectedDestroyed = 0;
    double expectedLost = 0;
};

Forecast forecastOf(const Drill& drill);
/// Of a drill that has been run, not counting nodes that only store.
std::size_t camerasDestroyed(const Drill& drill);

/// The cameras that may lose their footage: the most important first, and then the likeliest.
std::vector<std::size_t> camerasAtRisk(const Fleet& fleet, const Forecast& forecast);

/// The options that ask for this request, where it differs from the default.
std::vector<std::string> argumentsFor(const PlanRequest& request);
/// The command that repeats the drill, quoted for a shell.
std::string commandFor(const Drill& drill);

/// A sentence for each code in the schedule: who has it, and what it can spare.
std::string describeCodes(const Schedule& schedule);

} // namespace centipede::report
