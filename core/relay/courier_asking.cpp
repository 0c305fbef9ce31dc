// The part of a Courier that offers its bundles to those in reach.

#include "core/relay/courier.hpp"

#include <ranges>

namespace centipede {
namespace {

using proto::Exchange;

constexpr Duration shortestRest = 1s;
constexpr Duration longestRest = 4s;
/// A link that has been down this long is tried less often, unless one end moves.
constexpr Duration longDown = 1min;
constexpr Duration betweenSweeps = 10s;
constexpr std::size_t sweptAtOnce = 1024;
/// A bundle whose receipt has not come is offered again after as long as it has lived, within
/// these.
constexpr Duration leastPatience = 20s;
constexpr Duration mostPatience = 10min;
/// From then on, every carrier that comes by gets a copy: there is no knowing which will go where.
constexpr Duration overdueAfter = 1min;
constexpr Duration laterMeans = 3s;
constexpr Duration fullFor = 30s;
constexpr int mostLegsHeard = 256;

} // namespace

Exchange::Sought Courier::soughtFrom(const CameraId& peer) const {
    Exchange::Sought sought;
    if (!std::ranges::contains(terms_.peers, peer, &Correspondent::id)) {
        return sought;
    }
    for (const auto& [id, seeking] : sought_) {
        // When a cut ends, all its links are still thought to be down. Telling that would have
        // every node dial every other.
        if (peers_.at(id).contact->hasFailedBeside(*peers_.at(peer).contact) &&
            seeking.tellings < mostTellings &&
            std::cmp_less(sought.destinations_size(), mostSought)) {
            Exchange::Sought::Destination& each = *sought.add_destinations();
            each.set_id(id.text());
            each.set_tellings(seeking.tellings);
            if (seeking.address) {
                toMessage(*seeking.address, *each.mutable_address());
            }
        }
    }
    return sought;
}

void Courier::askIfDue(const CameraId& id, Peer& peer) {
    const bool up = peer.contact->isUp();
    const bool due = strand_.now() >= peer.nextAsk;
    const bool dialable =
        id.text().empty() ? around_.dialCoordinator != nullptr : peer.address.has_value();
    if (peer.contact->isAsking() || (!up && (!due || !dialable))) {
        return;
    }
    Exchange question;
    Meeting& meeting = peer.meeting;
    meeting.asked.clear();
    if (up) {
        addReceipts(peer.closed, question);
        for (const CameraId& destination : store_.queues() | std::views::keys) {
            sweep(id, peer, destination, question);
        }
        meeting.offers = meeting.asked.size();
        addBundles(peer, question);
    }
    if (Exchange::Sought sought = soughtFrom(id);
        std::exchange(meeting.sought, sought.SerializeAsString()) != sought.SerializeAsString()) {
        *question.mutable_sought() = std::move(sought);
    }
    const bool idle = question.ByteSizeLong() == 0;
    if (idle && !due) {
        return;
    }
    peer.rest = idle ? std::clamp(2 * peer.rest, shortestRest, longestRest) : shortestRest;
    peer.nextAsk = strand_.now() + peer.rest;
    peer.contact->ask(std::move(question), [&] {
        return peer.address && !id.text().empty()
                   ? around_.transport.dial(*peer.address, {Role::Node, id.text()})
                   : around_.dialCoordinator();
    });
}

Courier::Standing Courier::roleOf(const CameraId& peer, const CameraId& destination) const {
    if (peer == destination || reaches(destination)) {
        return {.direct = peer == destination};
    }
    Standing role{.shelter = shelters_.contains(destination) && shelters_.at(destination) == peer};
    std::set<CameraId> better;
    // Until the direct link has failed, it is taken to be the best.
    if (const auto ways = ways_.find(destination);
        ways != ways_.end() && peers_.at(destination).contact->isDown()) {
        for (const Way& way : ways->second) {
            role.rank = way.front().to == peer ? std::min(role.rank, better.size()) : role.rank;
            better.insert(way.front().to);
        }
    }
    return role;
}

std::size_t Courier::copiesOf(const Carried& bundle) const {
    return bundle.source == self_ ? std::min<std::size_t>(bundle.copies, mostCopies) : 1;
}

bool Courier::isFor(const Carried& bundle, const CameraId& peer, Standing role) const {
    std::size_t travelling = 0;
    for (const Carried::Handing& handing : bundle.handings) {
        if (handing.until > strand_.now() && handing.node == peer) {
            return false;
        }
        travelling += handing.until > strand_.now() && handing.routed ? 1U : 0U;
    }
    const bool overdue =
        bundle.ageAt(wallTime()) >= overdueAfter && role.rank < mostCopies && isCarrier(peer);
    if (role.direct || ((role.shelter || overdue) && bundle.source == self_)) {
        return true;
    }
    return std::max(role.rank, travelling) < copiesOf(bundle) && bundle.source != peer &&
           !std::ranges::contains(bundle.givers, peer);
}

/// New bundles go ahead of any backlog, which follows newest first.
void Courier::sweep(const CameraId& id, Peer& peer, const CameraId& destination,
                    Exchange& question) {
    const Standing role = roleOf(id, destination);
    if (role == Standing() || (!role.direct && peer.fullUntil > strand_.now())) {
        peer.meeting.sweeps.erase(destination);
        return;
    }
    const std::set<Serial>& serials = store_.queues().at(destination).serials;
    Sweep& swept = peer.meeting.sweeps[destination];
    if (swept.role != role ||
        (swept.low <= *serials.begin() && strand_.now() - swept.began >= betweenSweeps)) {
        swept = {role, *serials.rbegin() + 1, *serials.rbegin(), strand_.now()};
    }
    Meeting& meeting = peer.meeting;
    for (std::size_t looks = 0; looks < sweptAtOnce && meeting.asked.size() < mostOffers; ++looks) {
        Serial serial = 0;
        if (const auto newer = serials.upper_bound(swept.high); newer != serials.end()) {
            serial = swept.high = *newer;
        } else if (const auto older = serials.lower_bound(swept.low);
                   older != serials.begin() && meeting.wanted.size() < mostOffers) {
            serial = swept.low = *std::prev(older);
        } else {
            return;
        }
        Carried& bundle = *store_.find(serial);
        if (meeting.wanted.contains(serial) || !isFor(bundle, id, role)) {
            continue;
        }
        // No one can have one that is new.
        if (!std::exchange(bundle.offered, true) && sent_.contains(bundle.id)) {
            meeting.wanted.insert(serial);
        } else {
            question.add_offers(toString(bundle.id));
            meeting.asked.push_back(serial);
        }
    }
}

void Courier::addBundles(Peer& peer, Exchange& question) {
    Meeting& meeting = peer.meeting;
    std::size_t bytes = 0;
    while (!meeting.wanted.empty() && std::cmp_less(question.bundles_size(), mostOffers)) {
        const Serial serial = *meeting.wanted.rbegin();
        const Carried* carried = store_.find(serial);
        if (carried != nullptr && bytes > 0 &&
            bytes + carried->bytes > peer.contact->batchBytes()) {
            return;
        }
        meeting.wanted.erase(serial);
        std::optional<proto::Bundle> bundle = carried != nullptr && carried->expires > wallTime()
                                                  ? store_.load(serial)
                                                  : std::nullopt;
        if (!bundle) {
            continue;
        }
        bundle->set_age_seconds(static_cast<std::uint32_t>(carried->ageAt(wallTime()) / 1s));
        if (std::exchange(meeting.certificates[carried->source], bundle->certificate()) ==
                bundle->certificate() ||
            carried->source == self_) {
            bundle->clear_certificate();
        }
        bytes += carried->bytes;
        *question.add_bundles() = *std::move(bundle);
        meeting.asked.push_back(serial);
    }
}

void Courier::takeStance(const CameraId& id, Peer& peer, Serial serial, int stance) {
    Carried* bundle = store_.find(serial);
    if (bundle == nullptr) {
        return;
    }
    if (stance == Exchange::WANTED) {
        peer.meeting.wanted.insert(serial);
        return;
    }
    if (stance == Exchange::FULL) {
        peer.fullUntil = strand_.now() + fullFor;
        peer.meeting.wanted.clear();
        waysDue_ = {};
    }
    const Duration age = bundle->ageAt(wallTime());
    const Standing role = roleOf(id, bundle->destination);
    std::erase_if(bundle->handings, [&](const Carried::Handing& each) { return each.node == id; });
    bundle->handings.push_back(
        {id,
         strand_.now() +
             (stance == Exchange::HAD ? std::clamp(age, leastPatience, mostPatience) : laterMeans),
         stance == Exchange::HAD && !role.direct && role.rank < copiesOf(*bundle)});
}

void Courier::takeAnswer(const CameraId& id, const Exchange* answer) {
    Peer& peer = peers_.at(id);
    Meeting& meeting = peer.meeting;
    if (answer == nullptr) {
        const bool seldom = peer.contact->downFor() > longDown && !terms_.carrier && !isCarrier(id);
        peer.nextAsk = strand_.now() + (seldom ? 5s : 1s);
        waysDue_ = peer.contact->downFor() < 2 * longestRest ? SteadyTime() : waysDue_;
        meeting = {};
        return;
    }
    for (const proto::Receipt& receipt : answer->receipts()) {
        take(receipt, id);
    }
    for (std::size_t at = 0; at < meeting.asked.size() && std::cmp_less(at, answer->stances_size());
         ++at) {
        const int stance = answer->stances(static_cast<int>(at));
        if (at >= meeting.offers && stance != Exchange::HAD) {
            // It may have lost a certificate.
            meeting.certificates.clear();
        }
        takeStance(id, peer, meeting.asked[at],
                   at >= meeting.offers && stance == Exchange::WANTED ? Exchange::LATER : stance);
    }
    if (answer->has_ways()) {
        peer.told.clear();
        waysDue_ = {};
    }
    for (const Exchange::Ways::Leg& leg : answer->ways().legs() | std::views::take(mostLegsHeard)) {
        if (leg.tellings() < mostTellings && leg.from() != self_.text() &&
            std::max(leg.from().size(), leg.to().size()) <= CameraId::maxBytes) {
            peer.told.push_back({leg.from().empty() ? id : CameraId(leg.from()), CameraId(leg.to()),
                                 leg.up(), leg.wait_ms() / 1000.0, leg.trip_ms() / 1000.0, true,
                                 leg.tellings() + 1});
        }
    }
    if (!meeting.asked.empty() || !answer->receipts().empty()) {
        peer.rest = {};
        askIfDue(id, peer);
    }
}

} // namespace centipede
