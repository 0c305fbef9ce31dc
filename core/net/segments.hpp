// What the kernel has counted on a TCP socket.
#pragma once

#include "core/net/transport.hpp"

namespace centipede {

/// Zeros if it is not connected.
SegmentCounts segmentsOf(int socket);

} // namespace centipede
