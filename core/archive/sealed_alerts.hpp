// Alerts as an archive keeps them: sealed to the site's reading key, and signed by its authority.
#pragma once

#include "core/crypto/certificate.hpp"
#include "core/proto/wire.pb.h"

namespace centipede {

/// Only the overview's alerts need be set.
Result<proto::SealedAlerts> sealAlerts(const proto::Overview& alerts, const SigningKey& authority,
                                       const PublicKey& reader, Random& random);
bool isSignedBy(const proto::SealedAlerts& sealed, const PublicKey& authority);
Result<proto::Overview> openAlerts(const proto::SealedAlerts& sealed, const ReadingKey& key);

} // namespace centipede
