// Lets nodes and people into a live site: invitations, joining and renewal.
#pragma once

#include "core/coordinator/roster.hpp"

namespace centipede {

inline constexpr std::size_t maxStreams = 64;
inline constexpr int maxUsers = 200;

/// Saves the invitation, and returns its secret.
Result<std::string> invite(Roster& roster, proto::Invitation invitation, Duration validFor);

Result<proto::Certificates> admit(Roster& roster, const Certificate& applicant,
                                  const proto::Join& join);

Result<proto::Certificates> renew(const Roster& roster, const Certificate& member);

/// Fails if the certificate has expired or is revoked.
Status checkStanding(const Roster& roster, const Certificate& member);

} // namespace centipede
