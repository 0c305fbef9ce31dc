// What the coordinator tells a node to do, and a reader where to look.
#pragma once

#include "core/coordinator/roster.hpp"

namespace centipede {

void describePeer(const Enrolled& node, proto::Peer& peer);

/// False while the node has nothing to be told, and should go on as it is.
bool fillAssignment(const Roster& roster, std::size_t node, proto::Assignment& assignment);

void fillLocation(const Roster& roster, std::optional<std::size_t> camera,
                  proto::Location& location);

} // namespace centipede
