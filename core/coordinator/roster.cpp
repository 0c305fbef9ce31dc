#include "core/coordinator/roster.hpp"

#include "core/archive/settings.hpp"
#include "core/base/text.hpp"
#include "core/node/messages.hpp"
#include "core/part/messages.hpp"
#include "core/relay/bundle.hpp"

namespace centipede {
namespace {

const char* const cameraPrefix = "camera/";
const char* const placementPrefix = "placement/";
const char* const epochKey = "site/epoch";
const char* const charterKey = "site/charter";
const char* const recoveringKey = "site/recovering";

std::unexpected<Error> malformed(std::string_view key) {
    return fail(Fault::Corrupt, "the catalog's entry {} is missing or malformed", quote(key));
}

std::string toBeSigned(const std::string& charter) {
    return "centipede charter 1:" + charter;
}

/// A strand for a roster that is only read.
class IdleStrand final : public Strand {
public:
    void post(Task /*task*/) override {}
    void postAfter(Duration /*delay*/, Task /*task*/) override {}
    void offload(std::move_only_function<Task()> /*work*/) override {}
    [[nodiscard]] SteadyTime now() const override { return {}; }
    [[nodiscard]] WallTime wallTime() const override { return {}; }
};

} // namespace

Result<std::string> readEntry(Catalog& catalog, const std::string& key) {
    CENTIPEDE_TRY(Catalog::Entries entries, catalog.list(key));
    return entries[key];
}

std::vector<std::size_t> Placed::everyNode() const {
    std::vector<std::size_t> all = holders;
    all.insert(all.end(), guards.begin(), guards.end());
    all.insert(all.end(), formers.begin(), formers.end());
    return all;
}

Status checkCatalog(Catalog& catalog, const Fleet& fleet) {
    IdleStrand strand;
    return Roster(strand, catalog, {.fleet = fleet}).load();
}

Result<proto::Charter> readCharter(Catalog& catalog) {
    CENTIPEDE_TRY(const std::string bytes, readEntry(catalog, charterKey));
    proto::SignedCharter stored;
    proto::Charter charter;
    if (!stored.ParseFromString(bytes) || !charter.ParseFromString(stored.charter())) {
        return malformed(charterKey);
    }
    return charter;
}

Status markForRecovery(Catalog& catalog) {
    return catalog.put({{recoveringKey, "1"}});
}

Roster::Roster(Strand& strand, Catalog& catalog, CoordinatorSettings settings)
    : strand(strand), catalog(catalog), settings(std::move(settings)), started_(strand.now()) {}

Status Roster::load() {
    for (const Camera& camera : settings.fleet) {
        add({.camera = camera});
    }
    CENTIPEDE_TRY(const Catalog::Entries cameras, catalog.list(cameraPrefix));
    for (const auto& [key, value] : cameras) {
        proto::CameraRecord stored;
        if (!stored.ParseFromString(value)) {
            return malformed(key);
        }
        const std::string id = key.substr(std::string_view(cameraPrefix).size());
        if (const auto known = find(id); known || !stored.key().empty()) {
            applyRecord(stored,
                        nodes[known ? *known : add({.camera = {.id = CameraId(id)}})].record);
        }
    }
    unsaved_.clear();
    CENTIPEDE_CHECK(loadPlacements());
    return settings.live ? loadCharter() : Status();
}

Status Roster::loadPlacements() {
    CENTIPEDE_TRY(const std::string latest, readEntry(catalog, epochKey));
    proto::EpochRecord stored;
    if (!stored.ParseFromString(latest)) {
        return malformed(epochKey);
    }
    epoch = stored.epoch();
    CENTIPEDE_TRY(const Catalog::Entries entries, catalog.list(placementPrefix));
    for (Enrolled& node : nodes) {
        const std::string key = placementPrefix + node.id().text();
        proto::PlacementRecord placement;
        const bool parsed = placement.ParseFromString(entries.contains(key) ? entries.at(key) : "");
        node.placed = fromMessage(*this, placement);
        const bool needed = epoch > 0 && !node.record.key && !node.record.camera.storageOnly;
        if (!parsed || (needed && !node.placed.isComplete())) {
            return malformed(key);
        }
    }
    indexOwners();
    return {};
}

Status Roster::loadCharter() {
    policy = settings.live->policy;
    toMessage(policy, *charter.mutable_policy());
    CENTIPEDE_TRY(const std::string bytes, readEntry(catalog, charterKey));
    proto::SignedCharter stored;
    proto::Charter kept;
    if (!stored.ParseFromString(bytes) || !kept.ParseFromString(stored.charter())) {
        return malformed(charterKey);
    }
    if (kept.version() > 0) {
        useCharter(std::move(kept), std::move(stored));
    }
    CENTIPEDE_TRY(webhook, readEntry(catalog, "site/webhook"));
    CENTIPEDE_TRY(const std::string mark, readEntry(catalog, recoveringKey));
    recovering = !mark.empty();
    CENTIPEDE_TRY(relayKey, relayKeyOf(settings.live->authority.key));
    CENTIPEDE_TRY(const SecretKey seed, settings.live->authority.key.seed());
    CENTIPEDE_TRY(const SecretKey listing, deriveKey(seed, asBytes("centipede list key 1")));
    listKey = toString(listing.bytes);
    CENTIPEDE_CHECK(fillPosts());
    return audit.load(settings.live->authority.key);
}

Status Roster::fillPosts() {
    proto::Charter posted = charter;
    for (std::size_t node = 0; node < settings.fleet.size(); ++node) {
        if (settings.fleet[node].post == Post::Carrier && !isCarrier(node)) {
            posted.add_carriers(nodes[node].id().text());
        } else if (settings.fleet[node].post == Post::Archive && !isArchive(node)) {
            if (posted.archiving().archives().empty()) {
                *posted.mutable_archiving() = usualArchiving();
                posted.mutable_archiving()->set_since(toMicros(strand.wallTime()));
            }
            posted.mutable_archiving()->add_archives(nodes[node].id().text());
        }
    }
    return posted.ByteSizeLong() == charter.ByteSizeLong() ? Status() : amend(std::move(posted));
}

std::optional<std::size_t> Roster::find(const std::string& id) const {
    const auto found = indexOf_.find(CameraId(id));
    return found == indexOf_.end() ? std::nullopt : std::optional(found->second);
}

std::size_t Roster::add(CameraRecord record) {
    treat(record.camera);
    const auto [entry, isNew] = indexOf_.try_emplace(record.camera.id, nodes.size());
    (isNew ? nodes.emplace_back() : nodes[entry->second]).record = std::move(record);
    unsaved_.insert(entry->second);
    return entry->second;
}

Status Roster::save(Catalog::Entries entries) {
    for (const std::size_t node : unsaved_) {
        proto::CameraRecord stored;
        toMessage(nodes[node].record, stored);
        entries.emplace(cameraPrefix + nodes[node].id().text(), stored.SerializeAsString());
    }
    CENTIPEDE_CHECK(catalog.put(entries));
    unsaved_.clear();
    return {};
}

Status Roster::place(const std::map<std::size_t, Placed>& placements, Epoch newEpoch) {
    proto::EpochRecord latest;
    latest.set_epoch(newEpoch);
    latest.set_began(toMicros(strand.wallTime()));
    Catalog::Entries entries{{epochKey, latest.SerializeAsString()}};
    for (const auto& [node, placed] : placements) {
        proto::PlacementRecord stored;
        toMessage(*this, placed, stored);
        entries.emplace(placementPrefix + nodes[node].id().text(), stored.SerializeAsString());
    }
    CENTIPEDE_CHECK(save(std::move(entries)));
    for (const auto& [node, placed] : placements) {
        reassignAround(node);
        if (placed.holders != nodes[node].placed.holders) {
            nodes[node].presence.switched.reset();
        }
        nodes[node].placed = placed;
        toAssign.insert(placed.guards.begin(), placed.guards.end());
    }
    indexOwners();
    if (std::exchange(epoch, newEpoch) != newEpoch) {
        reassignAll();
    }
    return {};
}

void Roster::indexOwners() {
    for (Enrolled& node : nodes) {
        node.owners.clear();
    }
    for (std::size_t camera = 0; camera < nodes.size(); ++camera) {
        for (const std::size_t holder : nodes[camera].placed.everyNode()) {
            nodes[holder].owners.push_back(camera);
        }
    }
}

void Roster::treat(Camera& camera) const {
    if (const auto found = treatments_.find(camera.id.text()); found != treatments_.end()) {
        applyTreatment(found->second, camera);
    }
}

Status Roster::amend(proto::Charter amended, Catalog::Entries entries) {
    // By the clock too, so that a site restored from an old backup still overrules its past. The
    // generation goes above the clock's bits, so that a home which was given up for lost does not.
    constexpr unsigned clockBits = 53;
    const std::uint64_t generation = std::min(amended.replication().generation(), 2000U);
    amended.set_version(std::max(charter.version() + 1,
                                 (generation << clockBits) +
                                     static_cast<std::uint64_t>(toMicros(strand.wallTime()))));
    proto::SignedCharter bytes;
    bytes.set_charter(amended.SerializeAsString());
    CENTIPEDE_TRY(const Signature signature,
                  settings.live->authority.key.sign(asBytes(toBeSigned(bytes.charter()))));
    bytes.set_signature(toString(signature));
    entries[charterKey] = bytes.SerializeAsString();
    CENTIPEDE_CHECK(save(std::move(entries)));
    useCharter(std::move(amended), std::move(bytes));
    return {};
}

Status Roster::adopt(const proto::SignedCharter& offered) {
    proto::Charter newer;
    const auto signature = toArray<Signature>(offered.signature());
    if (!signature || !newer.ParseFromString(offered.charter()) ||
        newer.version() <= charter.version() ||
        !verifySignature(settings.live->authority.key.publicKey(),
                         asBytes(toBeSigned(offered.charter())), *signature)) {
        return {};
    }
    CENTIPEDE_CHECK(save({{charterKey, offered.SerializeAsString()}}));
    useCharter(std::move(newer), offered);
    return {};
}

void Roster::useCharter(proto::Charter newer, proto::SignedCharter bytes) {
    charter = std::move(newer);
    signedCharter = std::move(bytes);
    policy = fromMessage(charter.policy());
    retired_ = {charter.retired().begin(), charter.retired().end()};
    revoked_.clear();
    for (const std::string& key : charter.revoked_keys()) {
        revoked_.insert(toArray<PublicKey>(key).value_or(PublicKey()));
    }
    treatments_.clear();
    for (const proto::Treatment& treatment : charter.treatments()) {
        treatments_[treatment.camera()] = treatment;
    }
    for (Enrolled& node : nodes) {
        treat(node.record.camera);
    }
    reassignAll();
}

Status Roster::endRecovery() {
    CENTIPEDE_CHECK(save({{recoveringKey, ""}}));
    recovering = false;
    reassignAll();
    return audit.add({}, proto::AuditEntry::CHANGED, "Rebuilt the catalog from the nodes.");
}

Duration Roster::silence(std::size_t node) const {
    return strand.now() - nodes[node].presence.lastHeard.value_or(started_);
}

bool Roster::isOnline(std::size_t node) const {
    return nodes[node].presence.lastHeard && silence(node) < Coordinator::silentAfter &&
           !isRevoked(node);
}

bool Roster::isRevoked(std::size_t node) const {
    return nodes[node].record.key && isRevoked(*nodes[node].record.key);
}

bool Roster::isRetired(std::size_t node) const {
    return retired_.contains(nodes[node].id().text()) || isRevoked(node);
}

bool Roster::isFounder(const PublicKey& key) const {
    return key == settings.live->founder ||
           std::ranges::contains(charter.replication().seats(), toString(key),
                                 &proto::Replication::Seat::founder);
}

bool Roster::isArchive(std::size_t node) const {
    return std::ranges::contains(charter.archiving().archives(), nodes[node].id().text());
}

bool Roster::isCarrier(std::size_t node) const {
    return std::ranges::contains(charter.carriers(), nodes[node].id().text());
}

Fleet Roster::fleet() const {
    Fleet cameras;
    for (const Enrolled& node : nodes) {
        cameras.push_back(node.record.camera);
    }
    return cameras;
}

void Roster::reassignAround(std::size_t node) {
    const auto withHolders = [this](std::size_t camera) {
        const Placed& placed = nodes[camera].placed;
        toAssign.insert(camera);
        if (healing) {
            toAssign.insert(placed.holders.begin(), placed.holders.end());
            toAssign.insert(placed.guards.begin(), placed.guards.end());
            toAssign.insert(placed.formers.begin(), placed.formers.end());
        }
    };
    withHolders(node);
    std::ranges::for_each(nodes[node].owners, withHolders);
}

void Roster::reassignAll() {
    for (std::size_t node = 0; node < nodes.size(); ++node) {
        toAssign.insert(node);
    }
}

void toMessage(const CameraRecord& record, proto::CameraRecord& message) {
    toFacts(record.camera, *message.mutable_facts());
    if (record.address) {
        toMessage(*record.address, *message.mutable_address());
    }
    if (record.head) {
        toMessage(*record.head, *message.mutable_head());
    }
    message.set_first_recorded(toMicros(record.firstRecorded.value_or(earliestTime)));
    message.set_key(record.key ? toString(*record.key) : "");
    message.set_pinned(record.pinned);
    message.set_relay_key(record.relayKey);
    message.set_circle(record.camera.circle);
}

void applyRecord(const proto::CameraRecord& message, CameraRecord& record) {
    applyFacts(message.facts(), record.camera);
    if (!message.circle().empty()) {
        record.camera.circle = printable(message.circle());
    }
    record.address = fromMessage(message.address());
    record.relayKey = message.relay_key().substr(0, PublicKey().size());
    record.head = fromMessage(message.head());
    if (record.head) {
        record.firstRecorded = fromMicros(message.first_recorded());
    }
    record.key = toArray<PublicKey>(message.key());
    if (record.key) {
        record.pinned = message.pinned();
        record.camera.name = printable(message.facts().name());
        record.camera.storageOnly = message.facts().storage_only();
        record.camera.host = CameraId(message.facts().host().substr(0, CameraId::maxBytes));
    }
}

void toMessage(const Roster& roster, const Placed& placed, proto::PlacementRecord& message) {
    toMessage(placed.code, *message.mutable_code());
    for (const std::size_t holder : placed.holders) {
        message.add_holders(roster.nodes[holder].id().text());
    }
    for (const std::size_t former : placed.formers) {
        message.add_formers(roster.nodes[former].id().text());
    }
    for (const std::size_t guard : placed.guards) {
        message.add_guards(roster.nodes[guard].id().text());
    }
    message.set_slots(static_cast<std::uint32_t>(placed.slots));
    message.set_least_k(static_cast<std::uint32_t>(placed.leastK));
    message.set_most_k(static_cast<std::uint32_t>(placed.mostK));
    message.set_began(toMicros(placed.began));
}

Placed fromMessage(const Roster& roster, const proto::PlacementRecord& message) {
    Placed placed;
    const Code code = fromMessage(message.code());
    placed.code = code.isValid() ? code : Code{};
    const auto take = [&](const auto& ids, std::vector<std::size_t>& into, std::size_t most) {
        for (const std::string& id : ids) {
            const auto node = roster.find(id);
            if (node && into.size() < most && !std::ranges::contains(placed.everyNode(), *node)) {
                into.push_back(*node);
            }
        }
    };
    take(message.holders(), placed.holders, placed.code.n);
    take(message.guards(), placed.guards, mostReserve);
    take(message.formers(), placed.formers, Code::maxShards);
    placed.slots = message.slots();
    placed.leastK = message.least_k() > 0 ? std::min<std::size_t>(message.least_k(), placed.code.k)
                                          : placed.code.k;
    placed.mostK = std::max<std::size_t>(message.most_k(), placed.code.k);
    placed.began = fromMicros(message.began());
    return placed;
}

} // namespace centipede
