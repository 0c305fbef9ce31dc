// The part of a ReplicaKeeper that watches, and tells the nodes their duties.

#include "core/coordinator/replica_keeper.hpp"

#include "core/base/log.hpp"
#include "core/base/text.hpp"
#include "core/coordinator/replica_choice.hpp"
#include "core/node/leader_search.hpp"
#include "core/replication/election.hpp"

namespace centipede {

CatalogHome catalogHomeOf(const proto::Replication& replication, const Endpoint& address) {
    if (replication.in_use()) {
        return CatalogHome::Replicas;
    }
    return fromMessage(replication.heir()).value_or(address) == address ? CatalogHome::Here
                                                                        : CatalogHome::Elsewhere;
}

bool ReplicaKeeper::isAtHome() const {
    return catalogHomeOf(charter(), tenure().address) ==
           (tenure().replicated ? CatalogHome::Replicas : CatalogHome::Here);
}

const Ensemble::Member* ReplicaKeeper::memberFor(const Replica& replica) const {
    const auto found =
        std::ranges::find(members_, fromMessage(replica.peer()), &Ensemble::Member::peer);
    return found == members_.end() ? nullptr : &*found;
}

bool ReplicaKeeper::isVoting(const Replica& replica) const {
    return memberFor(replica) != nullptr && !memberFor(replica)->learner;
}

bool ReplicaKeeper::isListed(const Ensemble::Member& member) const {
    return std::ranges::any_of(charter().replicas(),
                               [&](const Replica& each) { return memberFor(each) == &member; });
}

bool ReplicaKeeper::isInStep() const {
    return std::ranges::all_of(members_,
                               [this](const Ensemble::Member& each) {
                                   return isListed(each) || !mayRemove(each);
                               }) &&
           std::ranges::all_of(charter().replicas(),
                               [this](const Replica& each) { return memberFor(each) != nullptr; });
}

bool ReplicaKeeper::isLost(const Replica& replica) const {
    const auto node = roster_.find(replica.node());
    const auto well = lastWell_.find(replica.name());
    const bool gone = node && roster_.silence(*node) >= lostAfter;
    const bool starting = !charter().in_use() || !isVoting(replica);
    return !node || roster_.isRevoked(*node) ||
           (well != lastWell_.end() && roster_.strand.now() - well->second >=
                                           (starting && !gone ? startingPatience : lostAfter));
}

void ReplicaKeeper::review() {
    if (roster_.settings.live->tenure) {
        report(proceed());
    }
}

void ReplicaKeeper::report(const Status& outcome) {
    if (!outcome) {
        log(LogLevel::Debug, "the replicas: {}", outcome.error().message);
    }
    roster_.replication.set_problem(problem());
}

Status ReplicaKeeper::proceed() {
    toMessage(tenure().address, *roster_.replication.mutable_leader());
    settled_ = settled_ || (isAtHome() && !roster_.recovering);
    if (!isAtHome() && tenure().abandoning && !settled_) {
        return roster_.recovering ? Status() : dissolve();
    }
    if (!isAtHome() || roster_.handingOver) {
        tenure().standDown();
        return {};
    }
    if (roster_.recovering || busy_) {
        return {};
    }
    if (tenure().replicated && !std::exchange(announced_, true)) {
        CENTIPEDE_CHECK(roster_.audit.add(
            {}, proto::AuditEntry::CHANGED,
            fmt::format("The coordinator at {} leads.", formatEndpoint(tenure().address))));
    }
    if (charter().ensemble().empty()) {
        return charter().wanted() > 0 ? found() : Status();
    }
    return charter().wanted() > 0 ? look() : dissolve();
}

Status ReplicaKeeper::look() {
    if (opened_ != charter().ensemble()) {
        CENTIPEDE_TRY(vault_,
                      Vault::derive(roster_.settings.live->authority.key, charter().ensemble()));
        CENTIPEDE_TRY(ensemble_, tenure().openEnsemble(charter()));
        opened_ = charter().ensemble();
    }
    busy_ = true;
    roster_.strand.offload([ensemble = ensemble_, vault = *vault_, known = charter(),
                            then = lifetime_.guard([this](const Sighting& sighting) {
                                busy_ = false;
                                report(take(sighting));
                            })]() -> Task {
        Sighting sighting;
        for (const Replica& replica : known.replicas()) {
            if (ensemble->answers(fromMessage(replica.client()).value_or(Endpoint()))) {
                sighting.answering.insert(replica.name());
            }
        }
        if (known.in_use()) {
            sighting.members = ensemble->members();
            sighting.cards = readCards(*ensemble, vault).value_or(std::vector<std::string>());
        }
        for (const Ensemble::Member& member :
             sighting.members.value_or(std::vector<Ensemble::Member>())) {
            const auto isIt = [&](const Replica& each) {
                return fromMessage(each.peer()) == member.peer;
            };
            if (member.client && std::ranges::none_of(known.replicas(), isIt) &&
                ensemble->answers(*member.client)) {
                sighting.lingering.insert(member.id);
            }
        }
        return std::bind_front(then, std::move(sighting));
    });
    return {};
}

Status ReplicaKeeper::take(const Sighting& sighting) {
    if (!sighting.members) {
        return std::unexpected(sighting.members.error());
    }
    members_ = *sighting.members;
    answering_ = sighting.answering;
    lingering_ = sighting.lingering;
    proto::ReplicationHealth& health = roster_.replication;
    health.mutable_answering()->Assign(answering_.begin(), answering_.end());
    health.clear_voting();
    std::map<std::string, SteadyTime> well;
    for (const Replica& replica : charter().replicas()) {
        const bool fine =
            answering_.contains(replica.name()) && (isVoting(replica) || !charter().in_use());
        const auto before = lastWell_.find(replica.name());
        well[replica.name()] =
            fine || before == lastWell_.end() ? roster_.strand.now() : before->second;
        if (isVoting(replica)) {
            health.add_voting(replica.name());
        }
    }
    lastWell_ = std::move(well);
    if (!isAtHome() || charter().wanted() == 0) {
        return {};
    }
    if (!charter().in_use()) {
        return finishFounding();
    }
    CENTIPEDE_CHECK(noteSeats(sighting.cards));
    return mend();
}

Status ReplicaKeeper::noteSeats(const std::vector<std::string>& cards) {
    roster_.replication.clear_present();
    for (const std::string& card : cards) {
        proto::Replication::Seat seat;
        const auto address =
            seat.ParseFromString(card) ? fromMessage(seat.address()) : std::nullopt;
        proto::Replication replication = charter();
        auto& seats = *replication.mutable_seats();
        const auto known = std::find_if(seats.begin(), seats.end(), [&](const auto& each) {
            return fromMessage(each.address()) == address;
        });
        if (!address ||
            (known == seats.end() && std::cmp_greater_equal(seats.size(), mostCoordinators))) {
            continue;
        }
        if (known == seats.end() || known->founder() != seat.founder()) {
            (known == seats.end() ? *seats.Add() : *known) = seat;
            CENTIPEDE_CHECK(
                amend(std::move(replication),
                      fmt::format("A coordinator has joined, at {}.", formatEndpoint(*address))));
        }
        *roster_.replication.add_present() = seat.address();
    }
    return {};
}

std::string ReplicaKeeper::problem() const {
    if (charter().wanted() == 0) {
        return {};
    }
    if (!charter().in_use()) {
        return failure_.empty() ? "" : "The catalog is not replicated yet: " + failure_;
    }
    std::size_t sound = 0;
    std::string barred;
    for (const Replica& replica : charter().replicas()) {
        const auto node = roster_.find(replica.node());
        sound += isVoting(replica) && !isLost(replica) ? 1U : 0U;
        barred = node && mayKeepReplica(roster_, *node) ? barred : replica.node();
    }
    const bool stuck = candidates(charter()).empty() &&
                       std::ranges::none_of(charter().replicas(), [this](const Replica& replica) {
                           return !isVoting(replica);
                       });
    if (members_.empty() || (sound >= charter().wanted() && (barred.empty() || !stuck))) {
        return {};
    }
    if (sound >= charter().wanted()) {
        return fmt::format("{} keeps its replica of the catalog until another node is allowed one",
                           quote(barred));
    }
    return fmt::format("The catalog has {} of its {} replicas. {}", sound, charter().wanted(),
                       stuck ? "No other node is allowed and able to run one"
                             : "Another is being started");
}

void ReplicaKeeper::note(std::size_t node) {
    const Enrolled& self = roster_.nodes[node];
    if (!self.presence.condition.has_offer() || !self.presence.client || !roster_.settings.live ||
        !roster_.settings.live->tenure || roster_.recovering || !isAtHome()) {
        return;
    }
    const auto own = std::ranges::find(charter().replicas(), self.id().text(), &Replica::node);
    const bool chosen = own != charter().replicas().end();
    // One that joins must name the members just as etcd has them, and none may stop while it votes.
    const bool early =
        !isInStep() || (!chosen && std::cmp_not_equal(members_.size(), charter().replicas_size()));
    if (self.presence.condition.offer().name() == (chosen ? own->name() : "") ||
        (charter().in_use() && early)) {
        return;
    }
    proto::Frame frame;
    frame.mutable_duty()->set_charter_version(roster_.charter.version());
    if (!chosen || fillDuty(*own, node, *frame.mutable_duty())) {
        send_(*self.presence.client, frame);
    }
}

Status ReplicaKeeper::fillDuty(const Replica& replica, std::size_t node, proto::Duty& duty) const {
    if (opened_ != charter().ensemble()) {
        return fail(Fault::Unavailable, "the replicas have not been looked at yet");
    }
    Random& random = *roster_.settings.live->random;
    const WallTime now = roster_.strand.wallTime();
    CENTIPEDE_TRY(const Credentials authority, vault_->authority(random, now));
    CENTIPEDE_TRY(const Certificate issued,
                  issueHostCertificate(authority, {Role::Node, replica.name()},
                                       roster_.nodes[node].presence.key, replica.peer().host(),
                                       random, now));
    CENTIPEDE_TRY(*duty.mutable_certificate(), issued.toPem());
    CENTIPEDE_TRY(*duty.mutable_authority(), authority.certificate.toPem());
    duty.set_name(replica.name());
    duty.set_ensemble(charter().ensemble());
    duty.set_founding(!charter().in_use());
    *duty.mutable_replicas() = charter().replicas();
    for (const Ensemble::Member& member : members_) {
        if (charter().in_use() && !isListed(member)) {
            Replica& leaving = *duty.add_replicas();
            leaving.set_name(fmt::format("leaving-{}", member.id));
            toMessage(member.peer, *leaving.mutable_peer());
        }
    }
    return {};
}

} // namespace centipede
