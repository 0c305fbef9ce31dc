// The part of a Courier that answers other nodes, and takes their bundles.

#include "core/relay/courier.hpp"

#include <bit>
#include <ranges>

namespace centipede {
namespace {

/// So long is one asker given to bring a bundle, before another may.
constexpr Duration comingFor = 5s;
constexpr std::size_t mostComing = 20'000;
constexpr std::size_t mostGivers = 4;
constexpr std::size_t mostSoughtBytes = 32 * kibibyte;

/// To the power of two below, so that it is seldom news.
std::uint32_t roughMilliseconds(double seconds) {
    return std::bit_floor(static_cast<std::uint32_t>(std::min(seconds * 1000, 2e9)));
}

} // namespace

/// One question, until all that it brought is on the disk.
struct Courier::Visit {
    Answer reply;
    proto::Exchange answer;
    std::size_t steps = 1;
    bool wrote = false;
};

void Courier::receive(const Certificate& asker, proto::Exchange& question, Answer answer) {
    const CameraId id(asker.identity().name);
    const auto visit = std::make_shared<Visit>(std::move(answer));
    followClock();
    Asker& known = askers_[id];
    known.heard = strand_.now();
    if (question.has_sought() && question.sought().ByteSizeLong() <= mostSoughtBytes) {
        known.sought = question.sought();
        known.ways = "not told";
    }
    for (const proto::Receipt& receipt : question.receipts()) {
        take(receipt, id);
    }
    for (const std::string& offer : question.offers() | std::views::take(mostOffers)) {
        visit->answer.add_stances(
            stanceOn(toArray<BundleId>(offer).value_or(BundleId()), id, visit->answer));
    }
    for (proto::Bundle& bundle : *question.mutable_bundles() | std::views::take(mostOffers)) {
        visit->answer.add_stances(takeBundle(bundle, asker, visit));
    }
    addReceipts(known.owed, visit->answer);
    if (proto::Exchange::Ways ways = waysFor(id, known);
        std::exchange(known.ways, ways.SerializeAsString()) != ways.SerializeAsString()) {
        *visit->answer.mutable_ways() = std::move(ways);
    }
    // It has come within reach, so there is no need to wait for the next try.
    if (const auto peer = peers_.find(id); peer != peers_.end() && !peer->second.contact->isUp()) {
        peer->second.nextAsk = {};
    }
    wake();
    endStep(visit);
}

void Courier::endStep(const std::shared_ptr<Visit>& visit) {
    if (--visit->steps > 0) {
        return;
    }
    if (!visit->wrote) {
        visit->reply(std::move(visit->answer));
        return;
    }
    sync([visit](bool synced) {
        for (int at = 0; !synced && at < visit->answer.stances_size(); ++at) {
            visit->answer.set_stances(at, proto::Exchange::FULL);
        }
        visit->reply(std::move(visit->answer));
    });
}

proto::Exchange::Stance Courier::stanceOn(const BundleId& id, const CameraId& asker,
                                          proto::Exchange& answer) {
    if (const proto::Receipt* receipt = store_.receiptOf(id)) {
        *answer.add_receipts() = *receipt;
        return proto::Exchange::HAD;
    }
    if (Carried* bundle = store_.find(store_.serialOf(id))) {
        if (bundle->givers.size() < mostGivers && !std::ranges::contains(bundle->givers, asker)) {
            bundle->givers.push_back(asker);
        }
        return proto::Exchange::HAD;
    }
    const auto coming = coming_.find(id);
    if (arriving_.contains(id) || (coming != coming_.end() && coming->second.first != asker &&
                                   coming->second.second > strand_.now())) {
        return proto::Exchange::LATER;
    }
    if (coming_.size() < mostComing) {
        // Never renewed, or an asker that brings nothing could keep everyone else waiting.
        coming_.try_emplace(id, asker, strand_.now() + comingFor);
    }
    return proto::Exchange::WANTED;
}

proto::Exchange::Stance Courier::takeBundle(proto::Bundle& bundle, const Certificate& asker,
                                            const std::shared_ptr<Visit>& visit) {
    const Result<BundleChecker::Checked> checked = checker_.check(bundle, asker);
    if (!checked) {
        return proto::Exchange::LATER;
    }
    const BundleId id = idOf(checked->label);
    const CameraId giver(asker.identity().name);
    coming_.erase(id);
    const proto::Exchange::Stance stance = stanceOn(id, giver, visit->answer);
    coming_.erase(id);
    if (stance != proto::Exchange::WANTED) {
        return stance;
    }
    // Saying that it is had keeps it from being brought again soon.
    if (bundle.age_seconds() >= checked->label.life_seconds() ||
        terms_.revoked.contains(checked->source.publicKey())) {
        return proto::Exchange::HAD;
    }
    if (checked->label.destination() == self_.text()) {
        return takeOwn(*checked, bundle, visit);
    }
    proto::Bundle kept;
    kept.set_label(bundle.label());
    kept.set_sealed(std::move(*bundle.mutable_sealed()));
    kept.set_signature(bundle.signature());
    kept.set_age_seconds(bundle.age_seconds());
    kept.set_certificate(toString(checked->source.toDer()));
    const Result<Carried*> added = store_.add(checked->label, kept, wallTime());
    if (!added) {
        return proto::Exchange::FULL;
    }
    (*added)->givers.push_back(giver);
    visit->wrote = true;
    return proto::Exchange::HAD;
}

proto::Exchange::Stance Courier::takeOwn(const BundleChecker::Checked& checked,
                                         proto::Bundle& bundle,
                                         const std::shared_ptr<Visit>& visit) {
    auto opened = BundleKey::open(checked.label, std::move(*bundle.mutable_sealed()), around_.key);
    if (!opened) {
        return proto::Exchange::HAD;
    }
    const BundleId id = idOf(checked.label);
    const Duration age = std::chrono::seconds(bundle.age_seconds());
    const WallTime expires = wallTime() + std::chrono::seconds(checked.label.life_seconds()) - age;
    arriving_.insert(id);
    ++visit->steps;
    around_.onArrival(
        {checked.source, std::move(opened->second)},
        lifetime_.guard([this, id, expires, visit, key = opened->first](Result<std::string> reply) {
            arriving_.erase(id);
            const auto receipt = reply ? key.receipt(id, *std::move(reply), around_.random)
                                       : std::unexpected(reply.error());
            if (receipt) {
                store_.close(*receipt, expires);
                *visit->answer.add_receipts() = *receipt;
                visit->wrote = true;
            }
            endStep(visit);
        }));
    return proto::Exchange::HAD;
}

proto::Exchange::Ways Courier::waysFor(const CameraId& id, const Asker& asker) const {
    std::map<std::pair<CameraId, CameraId>, const Leg*> legs;
    for (const auto& destination : asker.sought.destinations()) {
        const auto ways = ways_.find(CameraId(destination.id()));
        if (ways == ways_.end() || ways->second.empty() ||
            std::ranges::contains(ways->second.front(), id, &Leg::to)) {
            continue;
        }
        for (const Leg& leg : ways->second.front()) {
            if (leg.seen) {
                legs[{leg.from, leg.to}] = &leg;
            }
        }
    }
    proto::Exchange::Ways told;
    for (const Leg* leg : legs | std::views::values) {
        proto::Exchange::Ways::Leg& each = *told.add_legs();
        each.set_from(leg->from == self_ ? "" : leg->from.text());
        each.set_to(leg->to.text());
        each.set_up(leg->up);
        each.set_wait_ms(roughMilliseconds(leg->wait));
        each.set_trip_ms(roughMilliseconds(leg->trip));
        each.set_tellings(leg->tellings);
    }
    return told;
}

} // namespace centipede
