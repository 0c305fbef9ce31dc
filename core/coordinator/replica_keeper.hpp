// Founds the catalog's replicas, keeps as many as are wanted, and notes the other coordinators. The
// charter says who the replicas should be, and etcd's membership is brought to match, a step at a
// time, so any leader can go on where another stopped. Owned by the coordinator's strand.
#pragma once

#include "core/coordinator/roster.hpp"
#include "core/replication/ensemble.hpp"
#include "core/replication/vault.hpp"

namespace centipede {

class ReplicaKeeper {
public:
    using Send = std::function<void(Server::ClientId, const proto::Frame&)>;

    static constexpr Duration lostAfter = 6s;
    /// For one that has yet to answer or to catch up.
    static constexpr Duration startingPatience = 30s;

    ReplicaKeeper(Roster& roster, Send send) : roster_(roster), send_(std::move(send)) {}

    /// Every second.
    void review();
    /// After each of its reports.
    void note(std::size_t node);

private:
    using Replica = proto::Replication::Replica;

    struct Sighting {
        Result<std::vector<Ensemble::Member>> members;
        /// By name.
        std::set<std::string> answering;
        std::vector<std::string> cards;
        /// The members that the charter no longer names, and that still answer.
        std::set<Ensemble::MemberId> lingering;
    };

    [[nodiscard]] const proto::Replication& charter() const {
        return roster_.charter.replication();
    }
    [[nodiscard]] const Tenure& tenure() const { return *roster_.settings.live->tenure; }
    [[nodiscard]] bool isAtHome() const;
    [[nodiscard]] const Ensemble::Member* memberFor(const Replica& replica) const;
    [[nodiscard]] bool isVoting(const Replica& replica) const;
    [[nodiscard]] bool isListed(const Ensemble::Member& member) const;
    /// etcd's members are the charter's replicas, and else only those that the majority still
    /// needs.
    [[nodiscard]] bool isInStep() const;
    [[nodiscard]] bool mayRemove(const Ensemble::Member& member) const;
    [[nodiscard]] bool isLost(const Replica& replica) const;
    [[nodiscard]] std::vector<std::size_t> candidates(const proto::Replication& among) const;
    [[nodiscard]] std::vector<std::size_t> nodesOf(const proto::Replication& among) const;
    [[nodiscard]] std::string problem() const;
    Status fillDuty(const Replica& replica, std::size_t node, proto::Duty& duty) const;

    Status proceed();
    Status look();
    Status take(const Sighting& sighting);
    Status noteSeats(const std::vector<std::string>& cards);
    Status found();
    Status finishFounding();
    Status dissolve();
    Status mend();
    Status resize();
    void addReplica(proto::Replication& to) const;
    Status drop(const Replica& replica, std::string_view why);
    Status change(std::function<Status(Ensemble&)> deed);
    Status amend(proto::Replication replication, const std::string& text);
    void report(const Status& outcome);

    Roster& roster_;
    Send send_;
    std::string opened_;
    std::shared_ptr<Ensemble> ensemble_;
    std::optional<Vault> vault_;
    std::vector<Ensemble::Member> members_;
    std::set<std::string> answering_;
    std::set<Ensemble::MemberId> lingering_;
    /// By name: when it last answered as it should, or was first seen.
    std::map<std::string, SteadyTime> lastWell_;
    /// Nodes whose replica has failed, and until when they get no other.
    std::map<std::size_t, SteadyTime> shunned_;
    std::string failure_;
    /// It has had the catalog, so any move from now on is its own doing.
    bool settled_ = false;
    bool announced_ = false;
    bool busy_ = false;
    Lifetime lifetime_;
};

} // namespace centipede
