// Runs a live node, with each of its streams, in this process.
#pragma once

#include "core/live/node_folder.hpp"

namespace centipede {

/// Returns when it is asked to stop, after giving the last shards a moment to arrive.
Status runNode(const NodeFolder& folder, const std::stop_token& stop);

} // namespace centipede
