// An administrator's commands about the catalog's replicas and the coordinators.
#pragma once

#include "core/coordinator/roster.hpp"

namespace centipede {

/// Gives the words to answer with. The ReplicaKeeper does the rest.
Result<std::string> changeReplication(Roster& roster, const proto::Command& command);

} // namespace centipede
