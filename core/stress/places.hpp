// Where on a site a step's words, such as "north" and "80%", fall.
#pragma once

#include "core/planning/attack.hpp"
#include "core/stress/scenario.hpp"

namespace centipede::stress {

/// For a step that has a place. `share` is how far a moving attack has come, from 0 to 1.
Disc discOf(const Step& step, const Fleet& fleet, const Plan& plan, double share = 0);

struct Whereabouts {
    GeoPoint position;
    /// On the road, it is in reach of no one.
    bool stopped = true;
};

/// Of a patrol, at that second of the test. Before and after its step, it is at its base.
Whereabouts patrolAt(const Step& step, const Fleet& fleet, const Plan& plan, double now);

} // namespace centipede::stress
