// What the commands that take a fleet and a plan have in common.
#pragma once

#include "app/cli/commands.hpp"
#include "core/planning/replanning.hpp"
#include "core/site/site_config.hpp"
#include "ui/report/report_file.hpp"

namespace centipede::cli {

/// A camera list, a saved plan or `sample:NAME`, with the plan that is its default. Warns of
/// skipped rows.
Result<SiteConfig> loadFleet(const FleetArguments& arguments, Terminal& terminal);

/// The request, with whatever the arguments say laid over it.
Result<PlanRequest> applyArguments(PlanRequest request, const PlanArguments& arguments);
/// A schedule that was made for another request is dropped.
Status applyArguments(SiteConfig& config, const PlanArguments& arguments);

/// One run of `plan` or `drill`, from its inputs to its files.
class PlanningJob {
public:
    /// Reads the inputs and checks the outputs' names, so that mistakes show before the long work.
    static Result<PlanningJob> prepare(const PlanArguments& arguments, Terminal& terminal);

    Status plan();
    /// The plan file and the reports.
    [[nodiscard]] Status writeFiles() const;

    [[nodiscard]] Json toJson() const;
    [[nodiscard]] std::string summary() const;

    SiteConfig config;
    report::Drill drill;

private:
    PlanningJob(const PlanArguments& arguments, Terminal& terminal)
        : arguments_(arguments), terminal_(terminal) {}

    const PlanArguments& arguments_;
    Terminal& terminal_;
    std::optional<EarlierPlan> earlier_;
    /// Changed settings are planned for in full, however many shards that moves.
    bool afresh_ = true;
    std::vector<std::string> listWarnings_;
    report::Backdrop backdrop_;
};

std::string summarisePlan(const report::Drill& planned);

} // namespace centipede::cli
