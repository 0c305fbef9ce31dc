// The real ensemble: etcd 3.5, through its JSON gateway.
#pragma once

#include "core/replication/ensemble.hpp"
#include "core/replication/vault.hpp"

namespace centipede {

/// It connects when it is first used.
Result<std::shared_ptr<Ensemble>> openEtcd(const Vault& vault, std::vector<Endpoint> members);

/// As etcd writes a member's address.
std::string etcdUrl(const Endpoint& address);

} // namespace centipede
