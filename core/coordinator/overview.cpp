#include "core/coordinator/overview.hpp"

#include "core/node/messages.hpp"
#include "core/part/messages.hpp"

namespace centipede {

void Surveyor::fill(proto::Rank rank, proto::Overview& overview) {
    if (std::vector<GeoPoint> now = positionsOf(roster_.fleet()); now != positions_) {
        positions_ = std::move(now);
        measured_.clear();
    }
    overview.set_name(roster_.settings.live->name);
    overview.set_epoch(roster_.epoch);
    overview.set_time(toMicros(roster_.strand.wallTime()));
    overview.set_rank(rank);
    overview.set_recovering(roster_.recovering);
    overview.set_healing(roster_.healing);
    overview.set_audit_length(roster_.audit.length());
    *overview.mutable_charter() = roster_.charter;
    *overview.mutable_replication() = roster_.replication;
    *overview.mutable_archive_plan() = roster_.archivePlan;
    *overview.mutable_drive() = roster_.drive;
    if (rank == proto::ADMINISTRATOR) {
        overview.set_webhook(roster_.webhook);
    } else {
        overview.mutable_charter()->clear_users();
    }
    const std::vector<Protection>& protections = protections_.current();
    for (std::size_t node = 0; node < roster_.nodes.size(); ++node) {
        describe(node, protections[node], *overview.add_nodes());
    }
}

void Surveyor::describe(std::size_t index, const Protection& protection,
                        proto::Overview::Node& node) {
    using Node = proto::Overview::Node;
    const Enrolled& self = roster_.nodes[index];
    const bool online = roster_.isOnline(index);
    const bool expected =
        self.presence.lastHeard ||
        (self.record.address && roster_.silence(index) >= Coordinator::silentAfter);
    node.set_id(self.id().text());
    toMessage(self.record, *node.mutable_record());
    node.set_state(online ? Node::ONLINE : expected ? Node::SILENT : Node::UNHEARD);
    if (roster_.isRetired(index)) {
        node.set_standing(roster_.isRevoked(index) ? Node::REVOKED
                          : self.owners.empty() && !roster_.drawerMates.contains(index)
                              ? Node::RETIRED
                              : Node::RETIRING);
    }
    node.set_recording(online && self.presence.reported.recording && !roster_.isRetired(index) &&
                       self.placed.isComplete());
    node.set_held_bytes(self.presence.reported.heldBytes);
    node.set_waiting_parts(self.presence.reported.waitingParts);
    node.set_problem(online ? self.presence.reported.problem : "");
    *node.mutable_condition() = self.presence.condition;
    node.set_unfit(whyUnfit(roster_, index));
    toMessage(self.placed.code, *node.mutable_code());
    for (const std::size_t holder : self.placed.holders) {
        node.add_holders(static_cast<std::uint32_t>(holder));
    }
    for (const std::size_t guard : self.placed.guards) {
        node.add_guards(static_cast<std::uint32_t>(guard));
    }
    if (self.record.camera.priority != Priority::Routine || self.record.camera.code) {
        toTreatment(self.record.camera, *node.mutable_treatment());
    }
    node.set_slots(static_cast<std::uint32_t>(self.placed.slots));

    node.set_spare_shards(protection.spareShards);
    node.set_missing_shards(protection.missingShards);
    node.set_lost_parts(protection.lostParts);
    node.set_whole(self.placed.code.n == 0 ||
                   protection.completeTo >= std::max(self.placed.began, roster_.checked));
    Measured& measured = measured_[index];
    if (measured.keepers != protection.keepers) {
        measured.radiusM = safeRadiusOf(roster_, protection);
        measured.keepers = protection.keepers;
    }
    const std::optional<double> sheltered = shelteredRadiusOf(roster_, index);
    if (measured.radiusM) {
        node.set_safe_radius_m(std::min(*measured.radiusM, sheltered.value_or(*measured.radiusM)));
    }
    if (!sheltered) {
        node.mutable_condition()->clear_sheltered_radius_m();
    }
    node.set_relayed(toMicros(self.presence.relayed.value_or(earliestTime)));
}

} // namespace centipede
