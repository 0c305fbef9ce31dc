// The Centipede paper's placement strategies.
#pragma once

#include "core/base/progress.hpp"
#include "core/fleet/fleet.hpp"
#include "core/planning/draft.hpp"

namespace centipede {

/// Fills an empty draft by GEC in one of its three orders, by k-means or at random.
Status placeAsInPaper(Draft& draft, const Fleet& fleet, Strategy strategy, std::uint64_t seed,
                      const Progress& progress);

} // namespace centipede
