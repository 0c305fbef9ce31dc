// Makes a schedule's smallest safe radius as large as it can. docs/planning.md has the method.
#pragma once

#include "core/base/progress.hpp"
#include "core/planning/moves.hpp"

namespace centipede {

/// Improves a complete draft, and returns its safe radius. It stops early at `boundM`.
Result<double> widenSafeRadius(Draft& draft, double boundM, SeededRandom& random,
                               const Progress& progress);

} // namespace centipede
