// Reaching a live site's replicas, and waiting for them.
#pragma once

#include "core/base/progress.hpp"
#include "core/live/client.hpp"
#include "core/replication/ensemble.hpp"

namespace centipede {

Result<std::shared_ptr<Ensemble>> reachReplicas(const SigningKey& authority,
                                                const proto::Replication& replication);

/// The catalog is where it is wanted, and all its replicas vote and answer.
bool areReplicasSettled(const proto::Overview& overview);
/// Waits for that, through changes of leader. It gives the last overview if they do not settle.
Result<proto::Overview> awaitReplicas(SiteClient& client, const Progress& progress);

/// Allows those nodes a replica once they can run one, and waits until the catalog has so many.
Status replicateOn(SiteClient& client, const std::vector<std::string>& nodes, std::size_t replicas,
                   const Progress& progress);

/// Has another coordinator lead, and gives its address once it does.
Result<Endpoint> handOverAndWait(SiteClient& client, const Progress& progress);

} // namespace centipede
