#include "core/node/messages.hpp"

#include "core/net/channel.hpp"
#include "core/node/leader_search.hpp"
#include "core/part/messages.hpp"
#include "core/proto/wire.pb.h"

namespace centipede {

namespace {

void takePeer(const proto::Peer& peer, Assignment& assignment) {
    if (const auto address = fromMessage(peer.address())) {
        assignment.addresses.emplace(peer.id(), *address);
    }
    if (!peer.circle().empty()) {
        assignment.circles.emplace(peer.id(), peer.circle());
    }
}

Duration spanOf(std::uint64_t milliseconds, Duration least) {
    constexpr std::uint64_t century = 100ULL * 365 * 86'400'000;
    return std::max<Duration>(std::chrono::milliseconds(std::min(milliseconds, century)), least);
}

Correspondent correspondentIn(const proto::Peer& peer) {
    const GeoPoint position{peer.lat(), peer.lon()};
    return {CameraId(peer.id()),
            fromMessage(peer.address()),
            toArray<PublicKey>(peer.relay_key()),
            position.isValid() ? position : GeoPoint(),
            peer.carrier(),
            peer.away()};
}

Relaying relayingIn(const proto::Assignment& message) {
    Relaying relaying{
        .coordinator = {.key = toArray<PublicKey>(message.relaying().coordinator_key())},
        .carrier = message.relaying().carrier()};
    std::ranges::transform(message.relaying().peers(), std::back_inserter(relaying.peers),
                           correspondentIn);
    std::ranges::transform(message.holders(), std::back_inserter(relaying.holders),
                           correspondentIn);
    return relaying;
}

void takeHealing(const proto::Assignment& message, Assignment& assignment) {
    assignment.policy = fromMessage(message.policy());
    assignment.relaying = relayingIn(message);
    for (const proto::Holding& each : message.holdings()) {
        const proto::PlacementRecord& placement = each.placement();
        assignment.holdings.push_back(
            {.camera = CameraId(each.camera()),
             .code = fromMessage(placement.code()),
             .holders = {placement.holders().begin(), placement.holders().end()},
             .formers = {placement.formers().begin(), placement.formers().end()},
             .began = fromMicros(placement.began()),
             .quotaBytes = each.quota_bytes()});
        std::vector<CameraId>& holders = assignment.holdings.back().holders;
        for (const std::string& guard : placement.guards()) {
            holders.emplace_back(guard);
        }
    }
    for (const proto::Peer& peer : message.others()) {
        takePeer(peer, assignment);
    }
    for (const std::string& key : message.revoked_keys()) {
        assignment.revoked.insert(toArray<PublicKey>(key).value_or(PublicKey()));
    }
    assignment.capacityBytes = message.capacity_bytes();
    assignment.issued = fromMicros(message.issued());
    assignment.check = message.check();
    proto::Charter charter;
    charter.ParseFromString(message.charter().charter());
    assignment.charterVersion = charter.version();
    assignment.coordinators = coordinatorsIn(charter.replication());
    for (const std::string& archive : charter.archiving().archives()) {
        assignment.archives.emplace(archive);
    }
    assignment.archiveKeep = spanOf(charter.archiving().keep(), {});
}

} // namespace

std::vector<Endpoint> coordinatorsIn(const proto::Replication& replication) {
    std::vector<Endpoint> addresses;
    for (const proto::Replication::Seat& seat : replication.seats()) {
        if (const auto address = fromMessage(seat.address());
            address && addresses.size() < mostCoordinators) {
            addresses.push_back(*address);
        }
    }
    return addresses;
}

void addLink(const LinkQuality& link, proto::Condition& condition) {
    condition.add_trips_us(
        static_cast<std::uint32_t>(std::clamp<Duration>(link.roundTrip, {}, 1h).count()));
    condition.add_etx_percent(
        static_cast<std::uint32_t>(std::lround(100 * std::min(link.etx, 1000.0))));
}

LinkQuality linkIn(const proto::Condition& condition, int index) {
    if (index >= condition.trips_us_size() || index >= condition.etx_percent_size()) {
        return {};
    }
    return {.roundTrip = Duration(condition.trips_us(index)),
            .etx = std::max(condition.etx_percent(index) / 100.0, 1.0)};
}

void toMessage(const Policy& policy, proto::Policy& message) {
    message.set_expire_after(static_cast<std::uint64_t>(policy.expireAfter / 1ms));
    message.set_replace_after(static_cast<std::uint64_t>(policy.replaceAfter / 1ms));
    message.set_scrub_every(static_cast<std::uint64_t>(policy.scrubEvery / 1ms));
    message.set_settle(static_cast<std::uint64_t>(policy.settleFor / 1ms));
    message.set_repair_bits_per_second(policy.repairBitsPerSecond);
    message.set_carry_for(static_cast<std::uint64_t>(policy.carryFor / 1ms));
}

Policy fromMessage(const proto::Policy& message) {
    const double rate = message.repair_bits_per_second();
    return {.expireAfter = spanOf(message.expire_after(), {}),
            .replaceAfter = spanOf(message.replace_after(), 1s),
            .scrubEvery = spanOf(message.scrub_every(), 1s),
            .repairBitsPerSecond = rate >= 1e4 ? rate : 1e4,
            .settleFor = spanOf(message.settle(), {}),
            .carryFor = message.carry_for() == 0
                            ? usualBundleLife
                            : std::min(spanOf(message.carry_for(), 1s), longestBundleLife)};
}

Result<Assignment> fromMessage(const proto::Assignment& message) {
    Assignment assignment;
    assignment.epoch = message.epoch();
    assignment.code = fromMessage(message.code());
    for (const proto::Peer& peer : message.holders()) {
        assignment.holders.emplace_back(peer.id());
        takePeer(peer, assignment);
    }
    for (const std::string& owner : message.owners()) {
        assignment.owners.emplace(owner);
    }
    assignment.ownerQuotaBytes = message.owner_quota_bytes();
    const auto longest = static_cast<std::uint64_t>(latestTime.time_since_epoch() / 1s);
    assignment.keepFor = std::chrono::seconds(std::min(message.keep_seconds(), longest));
    for (const std::string& bytes : message.reader_keys()) {
        const auto key = toArray<PublicKey>(bytes);
        if (!key) {
            return fail(Fault::Corrupt, "the assignment has a malformed reader's key");
        }
        assignment.readers.push_back(*key);
    }
    for (const proto::Lock& lock : message.locks()) {
        for (const std::string& camera : lock.cameras()) {
            assignment.locks[CameraId(camera)].push_back(
                {fromMicros(lock.from()), fromMicros(lock.to())});
        }
    }
    if (const auto key = toArray<PublicKey>(message.test().key())) {
        assignment.test = {*key, message.test().bits_per_second(),
                           fromMicros(message.test().until())};
    }
    std::ranges::transform(message.drawer_mates(), std::back_inserter(assignment.drawerMates),
                           correspondentIn);
    assignment.listKey = message.list_key();
    if (message.has_policy()) {
        takeHealing(message, assignment);
    }
    const std::set<CameraId> distinct(assignment.holders.begin(), assignment.holders.end());
    const bool onlyStores = assignment.code == Code{};
    if ((!assignment.code.isValid() && !onlyStores) ||
        assignment.holders.size() != assignment.code.n || distinct.size() != assignment.code.n) {
        return fail(Fault::Corrupt, "the assignment's holders do not match its code");
    }
    if (assignment.readers.empty() || assignment.readers.size() > maxReaders) {
        return fail(Fault::Corrupt, "the assignment must name from 1 to {} readers", maxReaders);
    }
    return assignment;
}

void toFacts(const Camera& camera, proto::CameraFacts& facts) {
    facts.set_lat(camera.position.lat);
    facts.set_lon(camera.position.lon);
    if (camera.storageBytes) {
        facts.set_storage_bytes(*camera.storageBytes);
    }
    if (camera.bitsPerSecond) {
        facts.set_bits_per_second(*camera.bitsPerSecond);
    }
    if (camera.linkBitsPerSecond) {
        facts.set_link_bits_per_second(*camera.linkBitsPerSecond);
    }
    if (camera.batterySeconds) {
        facts.set_battery_seconds(*camera.batterySeconds);
    }
    facts.set_name(camera.name);
    facts.set_storage_only(camera.storageOnly);
    facts.set_host(camera.host.text());
}

void toTreatment(const Camera& camera, proto::Treatment& treatment) {
    treatment.set_priority(std::to_underlying(camera.priority));
    if (camera.code) {
        toMessage(*camera.code, *treatment.mutable_code());
    }
}

void applyTreatment(const proto::Treatment& treatment, Camera& camera) {
    const Code code = fromMessage(treatment.code());
    camera.code = code.isValid() ? std::optional(code) : std::nullopt;
    camera.priority = static_cast<Priority>(
        std::min<std::uint32_t>(treatment.priority(), std::to_underlying(Priority::Critical)));
}

void applyFacts(const proto::CameraFacts& facts, Camera& camera) {
    if (const GeoPoint position{facts.lat(), facts.lon()};
        position.isValid() && position != GeoPoint{}) {
        camera.position = position;
    }
    for (const auto& [amount, stated] : {std::pair{&camera.storageBytes, facts.storage_bytes()},
                                         {&camera.bitsPerSecond, facts.bits_per_second()},
                                         {&camera.linkBitsPerSecond, facts.link_bits_per_second()},
                                         {&camera.batterySeconds, facts.battery_seconds()}}) {
        *amount = isPlausibleAmount(stated) ? stated : *amount;
    }
}

} // namespace centipede
