// Finds whichever of a site's coordinators leads. Only that one listens.
#pragma once

#include "core/net/strand.hpp"
#include "core/net/transport.hpp"

#include <span>

namespace centipede {

inline constexpr std::size_t mostCoordinators = 8;
/// Longer than it takes for one to follow another.
inline constexpr Duration leaderPatience = 6s;

/// The name in every coordinator's certificate.
inline Identity coordinatorIdentity() {
    return {.role = Role::Coordinator, .name = "coordinator"};
}

/// With standbys, it dials them all again and again, and keeps the first that answers. What is sent
/// goes to that one alone.
std::unique_ptr<Connection> dialCoordinator(Strand& strand, Transport& transport,
                                            const Endpoint& usual,
                                            std::span<const Endpoint> standbys,
                                            Duration patience = leaderPatience);

} // namespace centipede
