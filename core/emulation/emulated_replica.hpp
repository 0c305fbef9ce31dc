// Real etcd beside an emulated node, on loopback. Its traffic does not pass the node's made-up
// link, so it is stopped while that link reaches no coordinator. Owned by the node's strand.
#pragma once

#include "core/live/replica_runner.hpp"

namespace centipede {

class EmulatedReplica final : public ReplicaHost {
public:
    /// For the node whose store that is.
    static Result<std::unique_ptr<EmulatedReplica>> beside(const Path& store);

    void setReachable(bool reachable);
    void take(const proto::Duty& duty) override;
    void addOffer(proto::Condition& condition) const override;

private:
    ReplicaRunner::Settings settings_;
    /// Bound but not listening, which lets etcd have the ports and keeps connections off them.
    std::array<Descriptor, 2> reserved_;
    std::optional<ReplicaRunner> runner_;
};

} // namespace centipede
