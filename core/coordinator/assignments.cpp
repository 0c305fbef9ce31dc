#include "core/coordinator/assignments.hpp"

#include "core/coordinator/dock.hpp"
#include "core/node/messages.hpp"
#include "core/part/messages.hpp"

namespace centipede {
namespace {

/// For a node that does not say.
constexpr double unstatedStorageBytes = 1e12;
constexpr double unstatedBitsPerSecond = 2e6;
/// However fast a camera says that it records, its quota is at most this many times the usual one.
constexpr double greediest = 4;

/// How a live holder's disk is shared among the cameras that it holds.
class Shares {
public:
    Shares(const Roster& roster, std::size_t holder)
        : roster_(roster),
          capacity_(
              roster.nodes[holder].record.camera.storageBytes.value_or(unstatedStorageBytes)) {
        std::vector<double> rates;
        for (const std::size_t camera : roster.nodes[holder].owners) {
            if (std::ranges::contains(roster.nodes[camera].placed.holders, holder)) {
                rates.push_back(statedRate(camera));
            }
        }
        std::ranges::sort(rates);
        usual_ = rates.empty() ? unstatedBitsPerSecond : rates[(rates.size() - 1) / 2];
        for (const double rate : rates) {
            total_ += limited(rate);
        }
        total_ = std::max(total_, usual_);
    }

    [[nodiscard]] std::uint64_t capacityBytes() const {
        return static_cast<std::uint64_t>(capacity_);
    }
    [[nodiscard]] std::uint64_t quotaOf(std::size_t camera) const {
        return static_cast<std::uint64_t>(capacity_ *
                                          std::min(1.0, limited(statedRate(camera)) / total_));
    }
    /// Half the time that the disk lasts, so that a camera may record twice as fast as it has said.
    [[nodiscard]] Duration keepFor() const {
        if (roster_.isEmulated()) {
            return roster_.settings.keepFor;
        }
        const auto lasts = std::chrono::seconds(
            static_cast<std::int64_t>(std::clamp(4 * capacity_ / total_, 1.0, 3e9)));
        const Duration expiry = roster_.policy.expireAfter;
        return expiry > Duration::zero() ? std::clamp<Duration>(expiry, 1s, lasts) : lasts;
    }

private:
    [[nodiscard]] double statedRate(std::size_t camera) const {
        const Enrolled& owner = roster_.nodes[camera];
        // An emulated camera records its video, whatever its list states.
        const auto stated = roster_.isEmulated() ? std::nullopt : owner.record.camera.bitsPerSecond;
        return stated.value_or(unstatedBitsPerSecond) /
               static_cast<double>(std::max<std::size_t>(owner.placed.code.k, 1));
    }
    [[nodiscard]] double limited(double rate) const {
        return std::clamp(rate, usual_ / greediest, usual_ * greediest);
    }

    const Roster& roster_;
    double capacity_;
    double usual_ = 0;
    double total_ = 0;
};

void addHoldings(const Roster& roster, std::size_t node, proto::Assignment& assignment) {
    const Shares shares(roster, node);
    assignment.set_capacity_bytes(shares.capacityBytes());
    assignment.set_keep_seconds(static_cast<std::uint64_t>(shares.keepFor() / 1s));
    std::set<std::size_t> others;
    for (const std::size_t camera : roster.nodes[node].owners) {
        const Enrolled& owner = roster.nodes[camera];
        proto::Holding& holding = *assignment.add_holdings();
        holding.set_camera(owner.id().text());
        holding.set_quota_bytes(shares.quotaOf(camera));
        toMessage(roster, owner.placed, *holding.mutable_placement());
        toMessage(owner.record, *holding.mutable_record());
        others.insert(owner.placed.holders.begin(), owner.placed.holders.end());
        others.insert(owner.placed.guards.begin(), owner.placed.guards.end());
        others.insert(owner.placed.formers.begin(), owner.placed.formers.end());
    }
    for (const std::size_t other : others) {
        if (!roster.nodes[other].presence.away && !roster.isRevoked(other)) {
            describePeer(roster.nodes[other], *assignment.add_others());
        }
    }
}

void addLocks(const Roster& roster, std::size_t node, proto::Assignment& assignment) {
    const std::set<std::string> held(assignment.owners().begin(), assignment.owners().end());
    for (const proto::Lock& lock : roster.charter.locks()) {
        if (roster.isArchive(node) ||
            std::ranges::any_of(lock.cameras(),
                                [&](const std::string& id) { return held.contains(id); })) {
            *assignment.add_locks() = lock;
        }
    }
}

void addHealing(const Roster& roster, std::size_t node, proto::Assignment& assignment) {
    toMessage(roster.policy, *assignment.mutable_policy());
    addHoldings(roster, node, assignment);
    addRelaying(roster, node, assignment);
    *assignment.mutable_revoked_keys() = roster.charter.revoked_keys();
    for (const proto::User& user : roster.charter.users()) {
        if (!user.reading().empty() && user.reading().rbegin()->to() == 0) {
            assignment.add_reader_keys(user.reading_key());
        }
    }
    assignment.set_issued(toMicros(roster.strand.wallTime()));
    assignment.set_check(static_cast<std::uint64_t>(toMicros(roster.checked)));
    *assignment.mutable_charter() = roster.signedCharter;
    toMessage(roster.nodes[node].record, *assignment.mutable_own());
}

} // namespace

void describePeer(const Enrolled& node, proto::Peer& peer) {
    peer.set_id(node.id().text());
    peer.set_circle(node.record.camera.circle);
    if (node.record.address) {
        toMessage(*node.record.address, *peer.mutable_address());
    }
}

bool fillAssignment(const Roster& roster, std::size_t node, proto::Assignment& assignment) {
    const Enrolled& self = roster.nodes[node];
    const bool records = !self.record.camera.storageOnly && !roster.isRetired(node);
    if (roster.recovering || (roster.epoch == 0 && roster.isEmulated()) ||
        (records && self.placed.code.n > 0 && !self.placed.isComplete())) {
        return false;
    }
    assignment.set_epoch(roster.epoch);
    if (records) {
        toMessage(self.placed.code, *assignment.mutable_code());
        for (const std::size_t holder : self.placed.holders) {
            proto::Peer& peer = *assignment.add_holders();
            describePeer(roster.nodes[holder], peer);
        }
    }
    for (const std::size_t owner : self.owners) {
        assignment.add_owners(roster.nodes[owner].id().text());
    }
    assignment.set_owner_quota_bytes(static_cast<std::uint64_t>(
        self.record.camera.storageBytes.value_or(unstatedStorageBytes) /
        static_cast<double>(std::max<std::size_t>(self.placed.slots, 1))));
    assignment.set_keep_seconds(static_cast<std::uint64_t>(roster.settings.keepFor / 1s));
    for (const PublicKey& reader : roster.settings.readers) {
        assignment.add_reader_keys(toString(reader));
    }
    addLocks(roster, node, assignment);
    if (roster.test) {
        assignment.mutable_test()->set_key(toString(roster.test->key));
        assignment.mutable_test()->set_bits_per_second(roster.test->bitsPerSecond);
        assignment.mutable_test()->set_until(toMicros(roster.test->until));
    }
    assignment.set_list_key(roster.listKey);
    if (const auto mates = roster.drawerMates.find(node); mates != roster.drawerMates.end()) {
        assignment.mutable_drawer_mates()->Assign(mates->second.begin(), mates->second.end());
    }
    if (roster.healing) {
        addHealing(roster, node, assignment);
    }
    return true;
}

void fillLocation(const Roster& roster, std::optional<std::size_t> camera,
                  proto::Location& location) {
    proto::Location::Holders& holders = *location.add_holders();
    const auto add = [&](std::size_t node) {
        if (!roster.isRevoked(node)) {
            describePeer(roster.nodes[node], *holders.add_peers());
        }
    };
    location.set_first_recorded(toMicros(latestTime));
    if (!camera || roster.recovering || !roster.nodes[*camera].placed.isComplete()) {
        for (std::size_t node = 0; node < roster.nodes.size(); ++node) {
            add(node);
        }
    } else {
        const Placed& placed = roster.nodes[*camera].placed;
        holders.set_k(static_cast<std::uint32_t>(placed.leastK));
        location.set_local_code(placed.code.isLocal());
        std::ranges::for_each(placed.everyNode(), add);
    }
    if (!camera) {
        return;
    }
    const Enrolled& owner = roster.nodes[*camera];
    if (owner.record.head) {
        toMessage(*owner.record.head, *location.mutable_head());
    }
    location.set_first_recorded(toMicros(owner.record.firstRecorded.value_or(latestTime)));
    location.set_recording(owner.presence.reported.recording && roster.isOnline(*camera));
    Duration promised = roster.settings.keepFor;
    for (const std::size_t holder :
         roster.isEmulated() ? std::vector<std::size_t>() : owner.placed.holders) {
        const Duration own = Shares(roster, holder).keepFor();
        promised = promised > Duration::zero() ? std::min(promised, own) : own;
    }
    if (promised > Duration::zero()) {
        location.set_promised_since(toMicros(roster.strand.wallTime() - promised));
    }
}

} // namespace centipede
