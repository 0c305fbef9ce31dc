#include "core/node/detour.hpp"

#include "core/part/messages.hpp"
#include "core/proto/wire.pb.h"
#include "core/relay/shelters.hpp"

namespace centipede {
namespace {

/// Of a holder's silence. From the first, each report asks the coordinator for an answer. At the
/// second, a camera that has had none is cut off. By the third, the coordinator has said if the
/// holder is dead.
constexpr Duration doubtAfter = 1s;
constexpr Duration cutOffAfter = 2500ms;
constexpr Duration goAroundAfter = 7s;
/// A holder that is only busy answers a new connection in this time.
constexpr Duration secondChance = 400ms;
constexpr std::size_t consignmentBytes = 256 * kibibyte;
constexpr int consignmentsAtOnce = 4;
/// Other shelters would have to be sent the whole backlog.
constexpr double worthMoving = 1.25;
/// A relay's word that it reaches a holder counts only while that holder's replies keep coming.
constexpr Duration wayBelievedFor = 5s;
constexpr Duration betweenWords = 10s;
constexpr Duration wordLife = 3h;

} // namespace

void Detour::review() {
    if (!around_.assignment.policy) {
        return;
    }
    const std::vector<std::size_t> unreached = findUnreached();
    shelter(unreached);
    for (const std::size_t shard : unreached) {
        radiusM_ = ship(around_.assignment.relaying.holders[shard])
                       ? radiusM_
                       : radiusM_.transform([](double) { return 0.0; });
    }
    withdrawWhatIsStored();
    if (troubles_.empty() && shipments_.empty()) {
        bundled_.clear();
    }
    sendWord();
}

std::vector<std::size_t> Detour::findUnreached() {
    const SteadyTime now = around_.strand.now();
    const bool alone = around_.coordinator.silence() >= cutOffAfter;
    std::map<CameraId, Trouble> troubles;
    std::vector<std::size_t> unreached;
    doubtful_ = around_.courier.isSeeking();
    for (std::size_t shard = 0; const Correspondent& holder : around_.assignment.relaying.holders) {
        const Duration stalled = around_.shipper.stalledFor(holder.id);
        // A link begins afresh when the holders change, and that does not end its trouble.
        const bool lasts = troubles_.contains(holder.id) && !around_.courier.reaches(holder.id) &&
                           stalled > Duration::zero();
        doubtful_ = doubtful_ || stalled >= doubtAfter;
        if (holder.key && (alone || !holder.away) &&
            (lasts || stalled >= (alone ? cutOffAfter : goAroundAfter))) {
            const Trouble& trouble = troubles[holder.id] =
                troubles_.contains(holder.id) ? troubles_.at(holder.id) : Trouble{now};
            if (around_.shipper.spool().backlogBytes(holder.id) > 0) {
                around_.courier.seek(holder);
            }
            if (now - trouble.since >= secondChance && !around_.courier.reaches(holder.id)) {
                unreached.push_back(shard);
            }
        }
        ++shard;
    }
    for (const auto& [holder, trouble] : std::exchange(troubles_, std::move(troubles))) {
        if (!troubles_.contains(holder)) {
            around_.courier.setShelter(holder, std::nullopt);
            choice_ = {};
        }
    }
    return unreached;
}

void Detour::shelter(const std::vector<std::size_t>& unreached) {
    const std::vector<Correspondent>& holders = around_.assignment.relaying.holders;
    std::vector<std::optional<GeoPoint>> places;
    std::ranges::transform(holders, std::back_inserter(places), &Correspondent::position);
    for (const std::size_t shard : unreached) {
        const bool proven =
            troubles_.at(holders[shard].id).replied > around_.strand.now() - wayBelievedFor;
        places[shard] =
            proven && around_.courier.hasWayTo(holders[shard].id) ? places[shard] : std::nullopt;
    }
    const bool needed = std::ranges::contains(places, std::optional<GeoPoint>());
    const std::vector<Correspondent> candidates =
        needed ? around_.courier.possibleShelters() : std::vector<Correspondent>();
    if (std::pair choice(places, candidates);
        std::exchange(choice_, choice) != choice && !unreached.empty()) {
        std::vector<GeoPoint> spots;
        std::ranges::transform(candidates, std::back_inserter(spots), &Correspondent::position);
        std::vector<std::optional<GeoPoint>> kept = places;
        for (const std::size_t shard : unreached) {
            const auto same = std::ranges::find(candidates, troubles_.at(holders[shard].id).shelter,
                                                &Correspondent::id);
            kept[shard] =
                !places[shard] && same != candidates.end() ? same->position : places[shard];
        }
        const Sheltering fresh = chooseShelters(around_.assignment.code, places, spots);
        const Sheltering patched = chooseShelters(around_.assignment.code, kept, spots);
        const bool moves = fresh.safeRadiusM > worthMoving * patched.safeRadiusM;
        const Sheltering& chosen = moves ? fresh : patched;
        chosenRadiusM_ = chosen.safeRadiusM;
        for (const std::size_t shard : unreached) {
            std::optional<CameraId>& shelter = troubles_.at(holders[shard].id).shelter;
            if (places[shard] || moves || !kept[shard]) {
                shelter = chosen.picks[shard].transform(
                    [&](std::size_t pick) { return candidates[pick].id; });
            }
            around_.courier.setShelter(holders[shard].id, shelter);
        }
    }
    radiusM_ = needed ? std::optional(chosenRadiusM_) : std::nullopt;
}

/// New parts go ahead of any backlog, which follows newest first.
bool Detour::ship(const Correspondent& holder) {
    Spool& spool = around_.shipper.spool();
    std::pair<Ticket, Ticket>& bundled =
        bundled_.try_emplace(holder.id, spool.newestTicket() + 1, spool.newestTicket())
            .first->second;
    for (int count = 0; count < consignmentsAtOnce; ++count) {
        proto::Consignment consignment;
        Shipment shipment{holder.id};
        auto [low, high] = bundled;
        for (std::size_t bytes = 0; bytes < consignmentBytes;) {
            auto parcel = spool.next(holder.id, high);
            parcel = parcel ? std::move(parcel) : spool.previous(holder.id, low);
            if (!parcel || (bytes > 0 && parcel->shard.data.size() > consignmentBytes)) {
                break;
            }
            bytes += parcel->shard.data.size();
            shipment.tickets.push_back(parcel->ticket);
            low = std::min(low, parcel->ticket);
            high = std::max(high, parcel->ticket);
            toMessage(std::move(parcel->shard), around_.strand.wallTime(),
                      *consignment.add_stores());
        }
        if (shipment.tickets.empty()) {
            break;
        }
        const Result<BundleId> id =
            around_.courier.send(holder, consignment.SerializeAsString(),
                                 around_.assignment.policy.value_or(Policy()).carryFor,
                                 std::bind_front(&Detour::settle, this, ++lastShipment_));
        if (!id) {
            return false;
        }
        bundled = {low, high};
        shipments_[lastShipment_] = {*id, std::move(shipment)};
    }
    return true;
}

void Detour::settle(std::uint64_t shipment, const std::optional<std::string>& reply) {
    const auto settled = shipments_.extract(shipment);
    if (settled && reply && troubles_.contains(settled.mapped().second.holder)) {
        troubles_.at(settled.mapped().second.holder).replied = around_.strand.now();
    }
    if (settled && reply == "1" &&
        std::ranges::contains(around_.assignment.holders, settled.mapped().second.holder)) {
        for (const Ticket ticket : settled.mapped().second.tickets) {
            around_.shipper.spool().acknowledge(settled.mapped().second.holder, ticket);
        }
    }
}

/// What the spool has given up may now be nowhere else, so that stays on its way.
void Detour::withdrawWhatIsStored() {
    const Spool& spool = around_.shipper.spool();
    std::erase_if(shipments_, [&](const auto& each) {
        const auto& [id, shipment] = each.second;
        if (std::ranges::any_of(shipment.tickets, std::bind_front(&Spool::isWaiting, &spool))) {
            return false;
        }
        if (std::ranges::min(shipment.tickets) > spool.lastAbandoned()) {
            around_.courier.withdraw(id);
        }
        return true;
    });
}

void Detour::sendWord() {
    const Assignment& assignment = around_.assignment;
    const Duration since = around_.strand.now() - wordAt_;
    const bool troubled = !troubles_.empty() || (around_.courier.isSeeking() &&
                                                 around_.coordinator.silence() >= goAroundAfter);
    if (!troubled || assignment.relaying.carrier || around_.coordinator.silence() < cutOffAfter ||
        since < (radiusTold_ == radiusM_ ? betweenWords : 1s)) {
        return;
    }
    if (word_ && !around_.courier.hasLeft(*word_)) {
        around_.courier.withdraw(*word_);
    }
    proto::Tidings tidings;
    tidings.set_time(toMicros(around_.strand.wallTime()));
    tidings.set_epoch(assignment.epoch);
    tidings.set_charter_version(assignment.charterVersion);
    tidings.set_carried_bytes(around_.courier.bytesForOthers());
    if (radiusM_) {
        tidings.set_sheltered_radius_m(*radiusM_);
    }
    const auto sent = around_.courier.send(
        assignment.relaying.coordinator, tidings.SerializeAsString(), wordLife,
        [this](const std::optional<std::string>& reply) {
            if (proto::Assignment newer; reply && newer.ParseFromString(*reply) &&
                                         fromMicros(newer.issued()) > around_.assignment.issued) {
                around_.onAssignment(std::move(newer));
            }
        });
    word_ = sent ? std::optional(*sent) : std::nullopt;
    wordAt_ = around_.strand.now();
    radiusTold_ = radiusM_;
}

} // namespace centipede
