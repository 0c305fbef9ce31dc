// Guards add protection to footage that is stored already: they hold its reserve shards, where it
// is locked, or was recorded with a weaker code than its camera has now.
#pragma once

#include "core/coordinator/roster.hpp"

namespace centipede {

/// The placements whose guards should change. `fleet` says which nodes may hold.
std::map<std::size_t, Placed> reviseGuards(const Roster& roster, const Fleet& fleet);

} // namespace centipede
