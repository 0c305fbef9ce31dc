// Delay circles: the sets of nodes that are near each other on the network.
#pragma once

#include "core/base/time.hpp"
#include "core/fleet/fleet.hpp"

#include <span>

namespace centipede {

/// A round trip under this is within a circle.
inline constexpr Duration circleThreshold = 10ms;
inline constexpr std::size_t maxAssumedCircles = 26;

/// A node as it comes to join.
struct Joiner {
    /// For a circle that it founds.
    std::string id;
    /// The circle that it was in.
    std::string circle;
    /// To earlier joiners, by their place. Unset if it has timed none yet.
    std::optional<std::vector<std::pair<std::size_t, Duration>>> trips;
};

/// The CLEC paper's rule: each node in turn joins the circle of the nearest one before it, if that
/// is within the threshold, and otherwise founds its own. A circle keeps its name where it can.
std::vector<std::string> joinCircles(std::span<const Joiner> joiners);

/// The members of each circle that has several, in the order of their first.
std::vector<std::vector<std::size_t>> membersOfCircles(std::span<const std::string> circles);
std::vector<std::string> circlesOf(const Fleet& fleet);

/// Puts every node in one of that many circles, by its position, named from A on. With none, it
/// takes them all out.
Status assumeCircles(Fleet& fleet, std::size_t count);

} // namespace centipede
