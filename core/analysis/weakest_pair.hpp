// The smallest attack on two places at once that loses some footage.
#pragma once

#include "core/base/progress.hpp"
#include "core/planning/attack.hpp"

#include <array>

namespace centipede {

struct WeakestPair {
    /// Of equal radius.
    std::array<Disc, 2> discs;
    /// Whose footage they lose.
    std::size_t camera = 0;
};

/// Exact for up to 24 holders. `gone` may be empty, and cameras whose footage is lost already are
/// passed over.
Result<WeakestPair> findWeakestPair(const Fleet& fleet, const Schedule& schedule,
                                    const std::vector<bool>& gone = {},
                                    const Progress& progress = {});

} // namespace centipede
