// What Linux says of a machine's batteries.
#pragma once

#include "core/base/files.hpp"
#include "core/node/node.hpp"

namespace centipede {

/// From a folder laid out like /sys/class/power_supply.
Power readPower(const Path& supplies);

} // namespace centipede
