// Where on a site a step's words, such as "north" and "80%", fall.
#pragma once

#include "core/planning/attack.hpp"
#include "core/stress/scenario.hpp"

namespace centipede::stress {

/// For a step that has a place. `share` is how far a moving attack has come, from 0 to 1.
Disc discOf(const Step& step, const Fleet& fleet, const Plan& plan, double share = 0);

} // namespace centipede::stress
