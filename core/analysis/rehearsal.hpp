// Runs a drill on a plan, where there are no nodes. Each camera that the attack touches seals and
// codes a test part as a node would; the shards of its destroyed holders are thrown away, and the
// reader's own code tries to open the part from the rest.
#pragma once

#include "core/base/progress.hpp"
#include "core/planning/attack.hpp"

namespace centipede {

struct DrillOutcome {
    std::vector<bool> destroyed;
    /// Its footage could not be rebuilt.
    std::vector<bool> lost;
};

Result<DrillOutcome> rehearse(const Fleet& fleet, const Schedule& schedule,
                              std::vector<bool> destroyed, const Progress& progress = {});

} // namespace centipede
