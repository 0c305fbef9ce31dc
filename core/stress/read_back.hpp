// Finds what a test has cost, by really reading the footage of its time.
#pragma once

#include "core/emulation/emulated_site.hpp"
#include "core/stress/outcome.hpp"

namespace centipede::stress {

/// Fills in the outcome's casualties and losses. `hit` has the moment of each camera's destruction.
Status readBack(const ReaderAccess& access, const std::vector<std::size_t>& cameras, TimeRange time,
                const std::map<std::size_t, WallTime>& hit, WallTime began, Outcome& outcome,
                const Progress& progress);

/// The same for what was locked, with the archives' help.
Status readBackLocked(const ReaderAccess& access, const Locked& locked,
                      const std::map<std::size_t, WallTime>& hit, Outcome& outcome,
                      const Progress& progress);

} // namespace centipede::stress
