// What a schedule guarantees, and what no schedule could beat.
#pragma once

#include "core/coding/loss_rule.hpp"
#include "core/fleet/fleet.hpp"
#include "core/planning/attack.hpp"
#include "core/planning/schedule.hpp"

#include <span>

namespace centipede {

/// The smallest disc, centred anywhere, that covers `count` of the positions.
Disc smallestDiscCovering(std::span<const GeoPoint> positions, std::size_t count);

/// The smallest disc that loses a locally repairable part whose shards are at these positions, with
/// some lost already. It must not be lost as it is.
Disc smallestDiscLosing(std::span<const GeoPoint> positions, const LossRule& rule, ShardMask lost);

/// The distance within which a part's holders, given in the order of their shards, are too many to
/// lose. Infinite if there are none.
double fatalDistance(Code code, std::vector<double> distances);

/// The smallest attack that loses this camera's footage. Its radius is the camera's safe radius,
/// which is infinite for a node that only stores.
Disc weakestSpot(const Fleet& fleet, const Placement& placement);

/// The same with some nodes gone already. Nothing if its footage is lost.
std::optional<Disc> remainingWeakestSpot(const Fleet& fleet, const Placement& placement,
                                         const std::vector<bool>& gone);

/// The radius at which an attack on this spot first loses some camera's footage.
double safeRadiusAtM(const Fleet& fleet, const Schedule& schedule, GeoPoint centre);
/// The same from each node's distance to the spot.
double safeRadiusAtM(const Schedule& schedule, std::span<const double> distancesM);

/// No schedule has a larger safe radius than this. Every camera needs k holders outside any disc
/// that it survives, so the slots outside must add up to `shardsNeeded`, the sum of those k.
double safeRadiusBoundM(const Fleet& fleet, std::span<const std::size_t> slots,
                        std::size_t shardsNeeded);

} // namespace centipede
