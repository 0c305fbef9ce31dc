// Which nodes the catalog's replicas go to.
#pragma once

#include "core/coordinator/roster.hpp"

namespace centipede {

/// An administrator allows it one, and it is still in service.
bool mayKeepReplica(const Roster& roster, std::size_t node);
/// Why it could not start one now, were it allowed to; empty if it could.
std::string whyNoReplica(const Roster& roster, std::size_t node);

/// The farthest from the nearest of `others`, or else from the middle of them all. One whose link
/// to the coordinator is poor is taken only if all are. There must be a candidate.
std::size_t chooseReplica(const Roster& roster, std::vector<std::size_t> candidates,
                          const std::vector<std::size_t>& others);

/// The one that is nearest to another.
std::size_t leastUsefulReplica(const Roster& roster, const std::vector<std::size_t>& nodes);

} // namespace centipede
