// The part of a ReplicaKeeper that decides who the replicas are.

#include "core/coordinator/replica_keeper.hpp"

#include "core/base/log.hpp"
#include "core/base/text.hpp"
#include "core/coordinator/replica_choice.hpp"
#include "core/node/messages.hpp"

namespace centipede {
namespace {

constexpr Duration shunnedFor = 20s;

std::string freshName(Random& random) {
    return toHex(random.draw<std::array<std::uint8_t, 8>>());
}

} // namespace

std::vector<std::size_t> ReplicaKeeper::nodesOf(const proto::Replication& among) const {
    std::vector<std::size_t> nodes;
    for (const Replica& replica : among.replicas()) {
        if (const auto node = roster_.find(replica.node())) {
            nodes.push_back(*node);
        }
    }
    return nodes;
}

std::vector<std::size_t> ReplicaKeeper::candidates(const proto::Replication& among) const {
    std::vector<std::size_t> nodes;
    for (const std::string& id : among.eligible()) {
        const auto node = roster_.find(id);
        if (node && !std::ranges::contains(among.replicas(), id, &Replica::node) &&
            whyNoReplica(roster_, *node).empty() &&
            (!shunned_.contains(*node) || roster_.strand.now() >= shunned_.at(*node))) {
            nodes.push_back(*node);
        }
    }
    return nodes;
}

void ReplicaKeeper::addReplica(proto::Replication& to) const {
    std::vector<std::size_t> staying = nodesOf(to);
    std::erase_if(staying, [this](std::size_t node) {
        return !mayKeepReplica(roster_, node) || !roster_.isOnline(node);
    });
    const Enrolled& node = roster_.nodes[chooseReplica(roster_, candidates(to), staying)];
    Replica& replica = *to.add_replicas();
    replica.set_node(node.id().text());
    replica.set_name(freshName(*roster_.settings.live->random));
    replica.mutable_client()->set_host(node.record.address->host);
    replica.mutable_client()->set_port(node.presence.condition.offer().client_port());
    replica.mutable_peer()->set_host(node.record.address->host);
    replica.mutable_peer()->set_port(node.presence.condition.offer().peer_port());
}

Status ReplicaKeeper::amend(proto::Replication replication, const std::string& text) {
    proto::Charter amended = roster_.charter;
    *amended.mutable_replication() = std::move(replication);
    CENTIPEDE_CHECK(roster_.amend(std::move(amended)));
    log(LogLevel::Info, "{}", text);
    return roster_.audit.add({}, proto::AuditEntry::CHANGED, text);
}

Status ReplicaKeeper::found() {
    proto::Replication replication = charter();
    if (candidates(replication).size() < replication.wanted()) {
        failure_ =
            failure_.empty() ? "too few nodes are allowed and able to run a replica" : failure_;
        return {};
    }
    replication.set_ensemble(freshName(*roster_.settings.live->random));
    while (std::cmp_less(replication.replicas_size(), replication.wanted())) {
        addReplica(replication);
    }
    if (!std::ranges::contains(coordinatorsIn(replication), tenure().address)) {
        proto::Replication::Seat& seat = *replication.add_seats();
        toMessage(tenure().address, *seat.mutable_address());
        seat.set_founder(toString(roster_.settings.live->founder));
    }
    CENTIPEDE_CHECK(amend(std::move(replication), "The catalog's replicas are starting."));
    return look();
}

Status ReplicaKeeper::finishFounding() {
    proto::Replication replication = charter();
    if (std::cmp_equal(answering_.size(), replication.replicas_size())) {
        replication.set_in_use(true);
        replication.clear_heir();
        CENTIPEDE_CHECK(amend(std::move(replication), "The catalog is moving to its replicas."));
        tenure().standDown();
        return {};
    }
    bool failed = false;
    bool blamed = false;
    for (const Replica& replica : replication.replicas()) {
        const auto node = roster_.find(replica.node());
        if (!node || !isLost(replica) || blamed) {
            continue;
        }
        // With a majority missing, the others are silent too.
        const std::string& own = roster_.nodes[*node].presence.condition.offer().problem();
        blamed = !own.empty();
        failed = true;
        failure_ =
            fmt::format("the replica on {} did not start. {}", quote(replica.node()),
                        blamed ? own
                               : fmt::format("Its ports {} and {} must be open to the other "
                                             "replicas and to the coordinators",
                                             replica.client().port(), replica.peer().port()));
        shunned_[*node] = roster_.strand.now() + shunnedFor;
    }
    replication.clear_ensemble();
    replication.clear_replicas();
    return failed
               ? amend(std::move(replication), "The catalog stays where it is: " + failure_ + '.')
               : Status();
}

Status ReplicaKeeper::dissolve() {
    proto::Replication replication = charter();
    replication.clear_wanted();
    replication.clear_ensemble();
    replication.clear_replicas();
    replication.set_in_use(false);
    replication.set_generation(replication.generation() +
                               (tenure().abandoning && !settled_ ? 1 : 0));
    toMessage(tenure().address, *replication.mutable_heir());
    CENTIPEDE_CHECK(
        amend(std::move(replication), fmt::format("The catalog is on the coordinator at {} alone.",
                                                  formatEndpoint(tenure().address))));
    failure_.clear();
    if (!isAtHome()) {
        tenure().standDown();
    }
    return {};
}

Status ReplicaKeeper::change(std::function<Status(Ensemble&)> deed) {
    // etcd has no fence for its membership, so an empty write shows that this one still leads.
    CENTIPEDE_CHECK(roster_.save());
    busy_ = true;
    roster_.strand.offload([ensemble = ensemble_, deed = std::move(deed),
                            then = lifetime_.guard([this](const Status& done) {
                                busy_ = false;
                                report(done.and_then([this] { return proceed(); }));
                            })]() -> Task { return std::bind_front(then, deed(*ensemble)); });
    return {};
}

Status ReplicaKeeper::drop(const Replica& replica, std::string_view why) {
    const std::string text =
        fmt::format("{} no longer runs a replica: {}.", quote(replica.node()), why);
    proto::Replication replication = charter();
    auto& replicas = *replication.mutable_replicas();
    replicas.erase(std::find_if(replicas.begin(), replicas.end(), [&](const Replica& each) {
        return each.name() == replica.name();
    }));
    CENTIPEDE_CHECK(amend(std::move(replication), text));
    return look();
}

/// Not if the voters that answer would then be no majority.
bool ReplicaKeeper::mayRemove(const Ensemble::Member& member) const {
    const auto voters = std::ranges::count(members_, false, &Ensemble::Member::learner);
    const auto answering = std::ranges::count_if(charter().replicas(), [this](const Replica& each) {
        return isVoting(each) && answering_.contains(each.name());
    });
    return member.learner || !lingering_.contains(member.id) || 2 * answering > voters - 1;
}

Status ReplicaKeeper::mend() {
    for (const Ensemble::Member& member : members_) {
        if (!isListed(member) && mayRemove(member)) {
            return change([id = member.id](Ensemble& ensemble) { return ensemble.remove(id); });
        }
    }
    for (const Replica& replica : charter().replicas()) {
        const auto node = roster_.find(replica.node());
        // A voter may yet come back, so it stays until its successor votes. With no successor, one
        // whose node is running makes way for a fresh start there.
        if (isLost(replica) &&
            (!node || !isVoting(replica) || roster_.isRevoked(*node) ||
             std::cmp_greater(roster_.replication.voting_size(), charter().wanted()) ||
             (roster_.isOnline(*node) && candidates(charter()).empty() &&
              roster_.replication.voting_size() == charter().replicas_size()))) {
            if (node && roster_.isOnline(*node)) {
                shunned_[*node] = roster_.strand.now() + shunnedFor;
            }
            return drop(replica,
                        node && roster_.isRevoked(*node) ? "it is revoked" : "it was lost");
        }
    }
    for (const Replica& replica : charter().replicas()) {
        const Ensemble::Member* member = memberFor(replica);
        if (member == nullptr) {
            return change([peer = fromMessage(replica.peer()).value_or(Endpoint())](
                              Ensemble& ensemble) { return ensemble.addLearner(peer); });
        }
        if (member->learner) {
            return answering_.contains(replica.name())
                       ? change(
                             [id = member->id](Ensemble& ensemble) { return ensemble.promote(id); })
                       : Status();
        }
    }
    return resize();
}

Status ReplicaKeeper::resize() {
    const std::vector<std::size_t> nodes = nodesOf(charter());
    const auto barred = std::ranges::find_if(
        nodes, [this](std::size_t node) { return !mayKeepReplica(roster_, node); });
    const auto& replicas = charter().replicas();
    const auto answers = [this](const Replica& each) { return answering_.contains(each.name()); };
    if (nodes.size() > charter().wanted()) {
        const std::size_t going =
            barred != nodes.end() ? *barred : leastUsefulReplica(roster_, nodes);
        return std::ranges::all_of(replicas, answers)
                   ? drop(*std::ranges::find(replicas, roster_.nodes[going].id().text(),
                                             &Replica::node),
                          "the others are enough")
                   : Status();
    }
    const bool whole =
        nodes.size() == charter().wanted() && barred == nodes.end() &&
        std::ranges::none_of(replicas, std::bind_front(&ReplicaKeeper::isLost, this));
    if (whole || candidates(charter()).empty()) {
        return {};
    }
    proto::Replication replication = charter();
    addReplica(replication);
    const std::string text =
        fmt::format("{} is starting a replica.", quote(replication.replicas().rbegin()->node()));
    CENTIPEDE_CHECK(amend(std::move(replication), text));
    return mend();
}

} // namespace centipede
