// One seed's worth of faults to a replicated site's coordinators and replicas, under a stream of
// writes.
#pragma once

#include "tests/support/replicated_simulation.hpp"

namespace centipede::test {

/// With `unfenced`, the replicas take any coordinator's writes. The error tells what was done.
Status runLeaderStorm(std::uint64_t seed, bool unfenced = false);

} // namespace centipede::test
