// The part of a Courier that keeps its bundles, and decides whom to try and which ways are best.

#include "core/relay/courier.hpp"

#include "core/base/text.hpp"

#include <bit>
#include <ranges>

namespace centipede {
namespace {

constexpr Duration betweenTicks = 250ms;
constexpr Duration betweenTidyings = 10s;
constexpr Duration betweenSearches = 2s;
constexpr Duration seekFor = 5s;
constexpr Duration eachAddressFor = 7s;
/// An asker that is in reach asks more often than this.
constexpr Duration askerGoneAfter = 15s;
constexpr Duration peerForgottenAfter = 6h;
/// Guesses for a link that has never been up: a carrier's, and any other.
constexpr double unmetCarrierWaitS = 600;
constexpr double unmetWaitS = 86'400;
/// Several may begin with the same hop.
constexpr std::size_t waysSearched = 2 * mostCopies;
constexpr int mostReceiptsTold = 1024;

void noteOwed(std::deque<BundleId>& ids, const BundleId& id) {
    ids.push_back(id);
    if (ids.size() > CarriedStore::mostReceipts / 8) {
        ids.pop_front();
    }
}

} // namespace

Courier::Courier(Surroundings around, CarriedStore store)
    : around_(std::move(around)),
      store_(std::move(store)),
      draws_(std::bit_cast<std::uint64_t>(around_.random.draw<std::array<std::uint8_t, 8>>())) {}

void Courier::followClock() {
    if (!std::exchange(anchored_, true) || store_.queues().empty()) {
        origin_ = strand_.wallTime() - strand_.now().time_since_epoch();
    }
}

void Courier::setTerms(Terms terms) {
    followClock();
    terms_ = std::move(terms);
    store_.setRoom(terms_.roomBytes);
    if (!store_.isBare()) {
        wake();
    }
}

Result<BundleId> Courier::send(const Correspondent& to, std::string payload, Duration life,
                               OnReply onReply) {
    if (!to.key || to.id == self_) {
        return fail(Fault::Unavailable, "the relay key of {} is not known", quote(to.id.text()));
    }
    followClock();
    if (!store_.hasRoom(self_, to.id, payload.size())) {
        return fail(Fault::Refused, "there is no room to carry more");
    }
    const CopyLearner::Draw draw = learner_.draw(draws_);
    proto::Label label;
    label.set_source(self_.text());
    label.set_destination(to.id.text());
    label.set_life_seconds(
        static_cast<std::uint32_t>(std::clamp<Duration>(life, 1s, longestBundleLife) / 1s));
    label.set_copies(static_cast<std::uint32_t>(draw.copies));
    if (to.address) {
        toMessage(*to.address, *label.mutable_address());
    }
    CENTIPEDE_TRY(auto sealed, BundleKey::seal(label, std::move(payload), around_.credentials.key,
                                               *to.key, around_.random));
    sealed.second.set_certificate(certificate_);
    CENTIPEDE_TRY(const Carried* added, store_.add(label, sealed.second, wallTime()));
    sent_.emplace(added->id, Sent{sealed.first, strand_.now(), draw, std::move(onReply)});
    // At once, since it may be the camera's last.
    ticker_.start({}, [this] { tick(); });
    wake();
    return added->id;
}

void Courier::withdraw(const BundleId& id) {
    if (const auto own = sent_.extract(id)) {
        if (const auto receipt = own.mapped().key.receipt(id, {}, around_.random)) {
            take(*receipt, self_);
        }
    }
}

void Courier::seek(const Correspondent& node) {
    urgent_[node.id] = {node.address, strand_.now() + seekFor};
    wake();
}

void Courier::setShelter(const CameraId& destination, const std::optional<CameraId>& peer) {
    if (peer) {
        shelters_[destination] = *peer;
    } else {
        shelters_.erase(destination);
    }
}

bool Courier::reaches(const CameraId& node) const {
    const auto peer = peers_.find(node);
    return peer != peers_.end() && peer->second.contact->isUp();
}

bool Courier::hasWayTo(const CameraId& node) const {
    const auto ways = ways_.find(node);
    return reaches(node) || (ways != ways_.end() && !ways->second.empty() &&
                             std::ranges::all_of(ways->second.front(), &Leg::up));
}

std::vector<Correspondent> Courier::possibleShelters() const {
    std::vector<Correspondent> found;
    std::ranges::copy_if(terms_.peers, std::back_inserter(found),
                         [this](const Correspondent& peer) {
                             return !peer.carrier && reaches(peer.id) &&
                                    peers_.at(peer.id).fullUntil <= strand_.now();
                         });
    return found;
}

bool Courier::isSeeking() const {
    return std::ranges::any_of(sought_, [](const auto& each) {
        return !each.first.text().empty() && each.second.tellings <= 1;
    });
}

bool Courier::hasLeft(const BundleId& id) {
    const Carried* bundle = store_.find(store_.serialOf(id));
    return bundle == nullptr || bundle->offered;
}

bool Courier::isCarrier(const CameraId& node) const {
    const auto peer = std::ranges::find(terms_.peers, node, &Correspondent::id);
    return node == self_ ? terms_.carrier : peer != terms_.peers.end() && peer->carrier;
}

void Courier::wake() {
    if (!ticker_.isRunning()) {
        ticker_.start({}, [this] { tick(); });
    }
    if (!tidier_.isRunning()) {
        tidier_.start(betweenTidyings, [this] { tidy(); });
    }
}

void Courier::tick() {
    gatherSought();
    keepContacts();
    if (strand_.now() >= waysDue_) {
        findWays();
    }
    bool busy = !sought_.empty();
    for (auto& [id, peer] : peers_) {
        if (peer.lastNeeded + seekFor > strand_.now()) {
            askIfDue(id, peer);
            busy = true;
        } else if (peer.contact->isUp() || peer.contact->isDown() || peer.contact->isAsking()) {
            peer.contact->hangUp();
            peer.meeting = {};
        }
    }
    if (busy) {
        ticker_.start(betweenTicks, [this] { tick(); });
    }
}

void Courier::tidy() {
    const SteadyTime now = strand_.now();
    store_.tidy(wallTime());
    std::erase_if(sent_, [this](const auto& each) {
        const bool lapsed = store_.serialOf(each.first) == 0;
        if (lapsed) {
            learner_.learn(each.second.draw, std::nullopt);
        }
        return lapsed;
    });
    std::erase_if(coming_, [now](const auto& each) { return each.second.second <= now; });
    std::erase_if(askers_,
                  [now](const auto& each) { return now - each.second.heard > peerForgottenAfter; });
    std::erase_if(peers_, [now](const auto& each) {
        return now - each.second.lastNeeded >
               (each.second.contact->wait() ? peerForgottenAfter : askerGoneAfter);
    });
    sync([](bool) {});
    if (!store_.isBare() || !peers_.empty() || !askers_.empty()) {
        tidier_.start(betweenTidyings, [this] { tidy(); });
    }
}

void Courier::sync(std::function<void(bool)> done) {
    strand_.offload([job = store_.takeSyncJob(),
                     then = lifetime_.guard([this, done = std::move(done)](const Status& synced) {
                         if (!synced) {
                             store_.refuseWrites(synced.error());
                         }
                         done(synced.has_value());
                     })]() -> Task { return std::bind_front(then, job()); });
}

void Courier::gatherSought() {
    const SteadyTime now = strand_.now();
    std::erase_if(urgent_, [now](const auto& each) { return each.second.second <= now; });
    std::map<CameraId, Seeking> sought;
    for (const auto& [id, wish] : urgent_) {
        sought[id] = {.address = wish.first, .urgent = true};
    }
    for (const auto& [id, queue] : store_.queues()) {
        // Sources may differ on the address, or lie, so each is tried in turn.
        std::set<std::optional<Endpoint>> addresses;
        for (const auto& [source, said] : queue.sources) {
            addresses.insert(said.first);
        }
        sought.try_emplace(id,
                           *std::next(addresses.begin(), now.time_since_epoch() / eachAddressFor %
                                                             std::ssize(addresses)));
    }
    const std::size_t own = sought.size();
    for (std::uint32_t tellings = 0; tellings < mostTellings; ++tellings) {
        for (const Asker& asker : askers_ | std::views::values) {
            for (const auto& each : asker.sought.destinations()) {
                if (each.tellings() == tellings && now - asker.heard < askerGoneAfter &&
                    sought.size() < own + mostSought && each.id() != self_.text() &&
                    each.id().size() <= CameraId::maxBytes) {
                    sought.try_emplace(CameraId(each.id()), fromMessage(each.address()),
                                       tellings + 1);
                }
            }
        }
    }
    if (!std::ranges::equal(sought | std::views::keys, sought_ | std::views::keys)) {
        waysDue_ = {};
    }
    sought_ = std::move(sought);
}

Courier::Peer& Courier::peerFor(const CameraId& id, const std::optional<Endpoint>& address) {
    Peer& peer = peers_[id];
    if (!peer.contact) {
        peer.contact =
            std::make_unique<Contact>(strand_, std::bind_front(&Courier::takeAnswer, this, id));
    }
    peer.address = address ? address : peer.address;
    peer.lastNeeded = strand_.now();
    return peer;
}

void Courier::keepContacts() {
    bool needsPeers = false;
    for (const auto& [id, seeking] : sought_) {
        const Contact& contact = *peerFor(id, seeking.address).contact;
        needsPeers = needsPeers || (seeking.tellings < mostTellings &&
                                    (seeking.urgent ? !contact.isUp() : contact.isDown()));
    }
    for (const Correspondent& peer : terms_.peers) {
        // The coordinator's word on an address outranks a bundle's.
        if (needsPeers || sought_.contains(peer.id)) {
            peerFor(peer.id, peer.address);
        }
    }
}

void Courier::findWays() {
    waysDue_ = strand_.now() + betweenSearches;
    std::vector<Leg> legs;
    for (const auto& [id, peer] : peers_) {
        const std::optional<double> wait = peer.contact->wait();
        const bool moving = terms_.carrier || isCarrier(id);
        const bool full = peer.fullUntil > strand_.now();
        if (!full && (wait || moving || sought_.contains(id))) {
            legs.push_back({self_, id, peer.contact->isUp(),
                            wait.value_or(moving ? unmetCarrierWaitS : unmetWaitS),
                            peer.contact->tripSeconds(), wait.has_value()});
        }
        for (Leg leg : peer.told) {
            leg.up = leg.up && peer.contact->isUp();
            legs.push_back(std::move(leg));
        }
    }
    for (const Correspondent& peer : terms_.peers) {
        for (const CameraId& id : sought_ | std::views::keys) {
            if (peer.carrier && !reaches(id)) {
                legs.push_back({.from = peer.id,
                                .to = id,
                                .wait = unmetCarrierWaitS,
                                .tellings = mostTellings + 1});
            }
        }
    }
    const WayMap map(std::move(legs));
    ways_.clear();
    for (const auto& [id, seeking] : sought_) {
        ways_[id] =
            map.shortest(self_, id, seeking.tellings == 0 && !reaches(id) ? waysSearched : 1);
    }
}

void Courier::take(const proto::Receipt& receipt, const CameraId& from) {
    const BundleId id = toArray<BundleId>(receipt.id()).value_or(BundleId());
    const Carried* bundle = store_.find(store_.serialOf(id));
    if (bundle == nullptr || !unlocks(receipt, bundle->lock) ||
        receipt.ByteSizeLong() > mostReplyBytes + kibibyte) {
        return;
    }
    for (const CameraId& giver : bundle->givers) {
        if (giver != from && askers_.contains(giver)) {
            noteOwed(askers_.at(giver).owed, id);
        }
    }
    for (const Carried::Handing& handing : bundle->handings) {
        if (handing.node != from && peers_.contains(handing.node)) {
            noteOwed(peers_.at(handing.node).closed, id);
        }
    }
    store_.close(receipt, bundle->expires);
    if (const auto own = sent_.extract(id)) {
        learner_.learn(own.mapped().draw, toSeconds(strand_.now() - own.mapped().at));
        own.mapped().onReply(own.mapped().key.replyIn(receipt));
    }
}

void Courier::addReceipts(std::deque<BundleId>& ids, proto::Exchange& exchange) const {
    std::size_t bytes = 0;
    for (; !ids.empty() && exchange.receipts_size() < mostReceiptsTold && bytes < mebibyte;
         ids.pop_front()) {
        if (const proto::Receipt* receipt = store_.receiptOf(ids.front())) {
            *exchange.add_receipts() = *receipt;
            bytes += receipt->reply().size();
        }
    }
}

} // namespace centipede
