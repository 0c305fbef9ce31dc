// Turns Ctrl-C and termination into a request to stop in good order.
#pragma once

#include <stop_token>

namespace centipede {

/// Call once, before any thread starts. A second signal, a second or more after the first, ends the
/// process at once.
std::stop_token stopOnInterrupt();

} // namespace centipede
