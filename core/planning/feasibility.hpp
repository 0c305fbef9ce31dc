// Finds some schedule within the limits on bytes and delay, or else what would allow one.
#pragma once

#include "core/base/progress.hpp"
#include "core/planning/draft.hpp"

namespace centipede {

bool isWithinLimits(const Draft& draft);

/// Moves the shards of a complete draft that overrun its limits. False if it cannot end that.
Result<bool> meetLimits(Draft& draft, const Progress& progress);

/// A complete draft within every limit, with no regard to geography. The error names the limit
/// that fails, and a value for it with which this same search has succeeded.
Result<Draft> feasibleDraft(const Fleet& fleet, const PlanRequest& request,
                            const Progress& progress);

/// For a schedule that is not the planner's to change.
Status checkLimits(const Fleet& fleet, const PlanRequest& request, const Schedule& schedule);

} // namespace centipede
