// Takes from a node's report what the node has the right to say, and within limits.
#pragma once

#include "core/coordinator/roster.hpp"

namespace centipede {

/// `seenAt` is the host that the report came from, if that is known.
void noteReport(Roster& roster, std::size_t node, Server::ClientId client,
                const std::string& seenAt, const proto::Report& report);

} // namespace centipede
