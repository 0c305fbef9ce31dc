// The load that a scenario asks for at one moment. A plain value.
#pragma once

#include "core/stress/scenario.hpp"

namespace centipede::stress {

struct Demand {
    /// Of the peak, from 0 to 1.
    double share = 0;
    double extraBitsPerSecond = 0;
    std::size_t readers = 0;
    double testBitsPerSecond = 0;
    std::size_t testNodes = 0;
};

/// `spare` is how many nodes get test data where a step does not say.
Demand demandAt(const Scenario& scenario, double at, std::size_t spare);
/// Empty if there is none.
std::string describe(const Demand& demand);

} // namespace centipede::stress
