// The small changes from which the searches build a better schedule. Each keeps a draft's rules.
#pragma once

#include "core/base/random.hpp"
#include "core/geo/covering.hpp"
#include "core/planning/draft.hpp"

namespace centipede {

/// A random move for the camera, which may break the limits on bytes and delay.
Move drawMove(const Draft& draft, std::size_t camera, SeededRandom& random);
/// The same, but empty if the draw breaks any rule.
Move proposeMove(const Draft& draft, std::size_t camera, SeededRandom& random);
void applyMove(Draft& draft, const Move& move);

/// The smallest attack that would lose the camera's footage after the change.
Circle weakestSpotAfter(const Draft& draft, const Change& change);

/// Whether the camera's weakest spot is one only by the luck of its code's coefficients, which
/// another order within a group is likely to undo.
bool isUnlucky(const Draft& draft, std::size_t camera, const Circle& spot);

/// A search's work is counted in steps of a few nanoseconds, never timed, so a seed fixes its
/// result.
using Effort = std::size_t;

/// What `weakestSpotAfter` costs.
Effort effortOfMeasuring(Code code);
/// What a search may spend on a fleet, given what it may spend on a small one.
Effort effortFor(std::size_t cameras, Effort forSmallFleet);

} // namespace centipede
