// The Centipede paper's placement strategies.
#pragma once

#include "core/base/progress.hpp"
#include "core/fleet/fleet.hpp"
#include "core/planning/draft.hpp"

namespace centipede {

/// Completes a draft by GEC in one of its three orders, by k-means or at random. Where those find
/// no holder, it keeps to the slots but may overrun the limits on bytes and delay.
Status placeAsInPaper(Draft& draft, const Fleet& fleet, Strategy strategy, std::uint64_t seed,
                      const Progress& progress);

/// In a complete draft, each camera in turn chooses afresh, and keeps its holders if it finds no
/// whole set. So a draft that is within its limits stays within them.
Status chooseAgainAsInPaper(Draft& draft, const Fleet& fleet, Strategy strategy, std::uint64_t seed,
                            const Progress& progress);

} // namespace centipede
