// Makes a schedule lose less to two attacks at once, which is what punishes bunched holders.
#pragma once

#include "core/base/progress.hpp"
#include "core/planning/moves.hpp"

namespace centipede {

/// Improves a complete draft, keeping its safe radius. Only if it then still loses more than
/// `reference` does it give up some of that radius, 8% at most.
Status resistPairedAttacks(Draft& draft, double safeRadiusM, const Draft& reference,
                           SeededRandom& random, const Progress& progress);

} // namespace centipede
