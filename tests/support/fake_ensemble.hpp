// etcd in memory, on made-up time. It serves only while a majority of its voters run.
#pragma once

#include "core/base/random.hpp"
#include "core/net/strand.hpp"
#include "core/proto/wire.pb.h"
#include "core/replication/ensemble.hpp"

#include <set>

namespace centipede::test {

class FakeEnsemble {
public:
    /// One client's way to it.
    struct Line {
        bool cut = false;
        /// The chance that a write is not answered. It may be made then, later, or never.
        double flakiness = 0;
    };

    /// `duties` gives those of the nodes that are running.
    FakeEnsemble(Strand& strand, std::uint64_t seed, const proto::Replication& founders,
                 std::function<std::vector<proto::Duty>()> duties);

    /// The line and this must outlive it.
    std::shared_ptr<Ensemble> connect(const Line& line);

    Ensemble::Entries entries;
    std::vector<Ensemble::Member> members;
    /// Every write is made, as if there were no fence.
    bool conditionsIgnored = false;

private:
    class Client;

    [[nodiscard]] std::vector<proto::Replication::Replica> running() const;
    [[nodiscard]] bool hasMajority() const;
    /// Fails with no majority, and otherwise ends the leases that have run out.
    Status serve();
    void endLease(Ensemble::Lease lease);
    Result<bool> apply(const std::vector<Ensemble::Condition>& conditions,
                       const std::vector<Ensemble::Write>& writes);

    Strand& strand_;
    SeededRandom random_;
    std::string name_;
    mutable std::set<std::string> admitted_;
    std::function<std::vector<proto::Duty>()> duties_;
    std::map<Ensemble::Lease, std::pair<SteadyTime, Duration>> leases_;
    std::map<std::string, Ensemble::Lease> leased_;
    /// Revisions, leases and members are all numbered from this.
    std::int64_t last_ = 0;
    Lifetime lifetime_;
};

} // namespace centipede::test
