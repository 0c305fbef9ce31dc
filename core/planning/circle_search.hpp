// Gathers the groups of a locally repairable code into delay circles, so that repairs cross few.
#pragma once

#include "core/planning/radius_search.hpp"

namespace centipede {

/// Changes holders and their shards' numbers, and keeps every camera's safe radius at `radiusM` or
/// where it was. Under a restraint, only shards that are not yet on their holders move.
Status gatherCircles(Draft& draft, double radiusM, SeededRandom& random, const Progress& progress,
                     const Restraint* restraint = nullptr);

/// Only numbers each camera's holders afresh: whole circles go into groups, the largest first,
/// and the rest take what is left.
void numberByCircles(Draft& draft);

} // namespace centipede
