#include "core/node/holder_service.hpp"

#include "core/base/text.hpp"
#include "core/part/messages.hpp"
#include "core/proto/wire.pb.h"

namespace centipede {
namespace {

/// A shard can be read as soon as it is written, so only its acknowledgement waits for the group.
constexpr Duration syncInterval = 250ms;
/// A slow card or a busy processor gets larger groups, so that syncing takes a bounded share of it.
constexpr int restForEachSync = 20;
constexpr Duration longestSyncInterval = 1500ms;
constexpr std::size_t syncAtBytes = 768 * kibibyte;
constexpr std::uint64_t filesWhenFull = 16;
/// Reading more would hold up the shards that are arriving.
constexpr double mostScrubbedAtOnce = 4e6;
constexpr Duration troubleShownFor = 1h;

Result<Shard> shardFrom(const Certificate& camera, proto::Store& request) {
    CENTIPEDE_TRY(Shard shard, takeFromMessage(*request.mutable_shard()));
    if (shard.header->camera.text() != camera.identity().name ||
        shard.header->signer != camera.publicKey()) {
        return fail(Fault::Refused, "it sent a shard as camera {}",
                    quote(shard.header->camera.text()));
    }
    if (!shard.isIntact() || !shard.header.isAuthentic()) {
        return fail(Fault::Corrupt, "it sent a shard that fails its hash or signature");
    }
    return shard;
}

} // namespace

HolderService::HolderService(SiteClock& strand, Transport& transport, const Certificate& authority,
                             const CameraId& self, ShardStore store, Task onTrouble)
    : strand_(strand),
      store_(std::move(store)),
      onTrouble_(std::move(onTrouble)),
      syncTimer_(strand),
      scrubTimer_(strand),
      server_(strand, "node " + quote(self.text()),
              {.onMessage = std::bind_front(&HolderService::receive, this),
               .onGone =
                   [this](Server::ClientId client) {
                       turnedAway_.erase(client);
                       combiner_.forget(client);
                       if (cabinet != nullptr) {
                           cabinet->forget(client);
                       }
                   }}),
      combiner_(strand, transport, authority, self, store_, server_) {}

void HolderService::setAssignment(const Assignment& assignment) {
    assignment_ = assignment;
    store_.setLocks(assignment.locks);
}

Allowance HolderService::allowanceFor(const CameraId& camera) const {
    const auto holding = std::ranges::find(assignment_.holdings, camera, &Holding::camera);
    const std::uint64_t capacity = assignment_.capacityBytes;
    const std::uint64_t fileBytes =
        capacity > 0 ? capacity / filesWhenFull / 4
                     : assignment_.ownerQuotaBytes / filesWhenFull * assignment_.owners.size();
    return {.quotaBytes = holding != assignment_.holdings.end() ? holding->quotaBytes
                                                                : assignment_.ownerQuotaBytes,
            .keepFor = assignment_.keepFor,
            .fileBytes = std::clamp<std::uint64_t>(fileBytes, 16 * kibibyte, 64 * mebibyte),
            .capacityBytes = capacity,
            .undated = !strand_.isCertain()};
}

Mender::Holder HolderService::forMending() {
    return {.store = store_,
            .allowanceFor = std::bind_front(&HolderService::allowanceFor, this),
            .sync =
                [this](Task done) {
                    afterSync_.push_back(std::move(done));
                    syncSoon();
                },
            .isCatchingUp =
                [this](const CameraId& camera) {
                    const auto last = lastBacklog_.find(camera);
                    // Cameras take up to three seconds to find a holder that has come back.
                    return strand_.now() - started_ < 4s ||
                           (last != lastBacklog_.end() && strand_.now() - last->second < 2s);
                }};
}

void HolderService::tend() {
    if (!assignment_.policy) {
        return;
    }
    const Policy& policy = *assignment_.policy;
    if (const auto now = strand_.retentionTime(); now && policy.expireAfter > Duration::zero()) {
        if (const Status expired = store_.expire(*now, policy.expireAfter); !expired) {
            noteTrouble(expired.error().message);
        }
    }
    scrubOwed_ += static_cast<double>(store_.heldBytes()) / toSeconds(policy.scrubEvery);
    if (scrubOwed_ >= std::min(static_cast<double>(store_.heldBytes()), 64e3)) {
        store_.scrub(
            static_cast<std::uint64_t>(std::min(std::exchange(scrubOwed_, 0), mostScrubbedAtOnce)));
    }
    lookForTrouble();
}

void HolderService::lookForTrouble() {
    const auto [damaged, full] =
        std::exchange(troublesSeen_, {store_.damagedShards(), store_.timesFull()});
    if (store_.timesFull() > full) {
        noteTrouble("its disk is full, so its oldest footage was dropped early");
    } else if (store_.damagedShards() > damaged) {
        noteTrouble(
            fmt::format("its disk has damaged {}", countOf(store_.damagedShards(), "shard")));
    }
}

void HolderService::scrubAll(Task done) {
    scrubOn(static_cast<double>(store_.heldBytes()), std::move(done));
}

void HolderService::scrubOn(double bytesLeft, Task done) {
    scrubTimer_.start(10ms, [this, bytesLeft, done = std::move(done)]() mutable {
        store_.scrub(static_cast<std::uint64_t>(std::min(bytesLeft, mostScrubbedAtOnce)));
        if (bytesLeft > mostScrubbedAtOnce) {
            scrubOn(bytesLeft - mostScrubbedAtOnce, std::move(done));
        } else {
            done();
        }
    });
}

void HolderService::noteTrouble(std::string what) {
    const bool begins = trouble_.empty() || strand_.now() - troubleAt_ >= troubleShownFor;
    trouble_ = std::move(what);
    troubleAt_ = strand_.now();
    if (begins) {
        onTrouble_();
    }
}

std::string HolderService::diskProblem() const {
    if (const Status writable = store_.checkWritable(); !writable) {
        return writable.error().message;
    }
    return strand_.now() - troubleAt_ < troubleShownFor ? trouble_ : "";
}

/// Another holder needs the shards to rebuild its own. It cannot open them.
bool HolderService::mayRead(const Identity& who, const std::string& camera) const {
    const auto holding =
        std::ranges::find(assignment_.holdings, CameraId(camera), &Holding::camera);
    return who.role == Role::Operator ||
           (who.role == Role::Node && holding != assignment_.holdings.end() &&
            std::ranges::contains(holding->holders, CameraId(who.name)));
}

Status HolderService::receive(Server::ClientId client, const Certificate& peer,
                              proto::Frame& frame) {
    const Identity& who = peer.identity();
    if (assignment_.revoked.contains(peer.publicKey())) {
        return fail(Fault::Refused, "its certificate is revoked");
    }
    if (peer.expires() < strand_.wallTime()) {
        return fail(Fault::Refused, "its certificate has expired");
    }
    if (std::optional<Status> handled =
            cabinet != nullptr ? cabinet->receive(client, peer, frame) : std::nullopt) {
        return *std::move(handled);
    }
    proto::Frame reply;
    if (const auto answered = archive ? archive(who, frame) : std::nullopt) {
        server_.send(client, *answered);
        return {};
    }
    if (frame.has_exchange() && who.role == Role::Node) {
        courier->receive(peer, *frame.mutable_exchange(), [this, client](proto::Exchange answer) {
            proto::Frame wrapped;
            *wrapped.mutable_exchange() = std::move(answer);
            server_.send(client, wrapped);
        });
        return {};
    }
    const bool archiving =
        who.role == Role::Node && assignment_.archives.contains(CameraId(who.name));
    if (frame.has_store() && who.role == Role::Node) {
        return take(client, peer, *frame.mutable_store());
    }
    if (frame.has_fetch() && (archiving || mayRead(who, frame.fetch().camera()))) {
        return answer(client, frame.fetch(), who.role == Role::Operator);
    }
    if (const std::string& camera = frame.combine().camera();
        frame.has_combine() && who.role == Role::Node && mayRead(who, camera)) {
        return combiner_.take(
            client, assignment_,
            *std::ranges::find(assignment_.holdings, CameraId(camera), &Holding::camera),
            frame.combine());
    }
    if (frame.has_test_data()) {
        reply.mutable_probe();
        return bench_.take(assignment_.test, peer.publicKey(), asBytes(frame.test_data().padding()),
                           [this, client, reply] { server_.send(client, reply); });
    }
    if (frame.has_survey() && (archiving || who.role == Role::Operator)) {
        answer(client, frame.survey());
        return {};
    }
    if (const proto::List& list = frame.list(); frame.has_list() && mayRead(who, list.camera())) {
        fillListing(store_, CameraId(list.camera()),
                    {fromMicros(list.from()), fromMicros(list.to())}, *reply.mutable_listing());
    } else if (const proto::Sketch& sketch = frame.sketch();
               frame.has_sketch() && who.role == Role::Operator) {
        store_.sketch(CameraId(sketch.camera()),
                      {fromMicros(sketch.from()), fromMicros(sketch.to())}, sketch.steps(),
                      *reply.mutable_sketched());
    } else if (frame.has_probe()) {
        reply.mutable_probe();
    } else if (const auto leader = fromMessage(frame.summons());
               leader && who.role == Role::Coordinator) {
        onSummons(*leader);
        reply.mutable_probe();
    } else {
        // A holder that is new to a camera may hear of that before this one does.
        return fail(frame.has_list() || frame.has_borrow() ? Fault::Unavailable : Fault::Refused,
                    "a holder does not take that message from a {}", nameOf(who.role));
    }
    server_.send(client, reply);
    return {};
}

Status HolderService::take(Server::ClientId client, const Certificate& peer,
                           proto::Store& request) {
    if (turnedAway_.contains(client)) {
        return {};
    }
    CENTIPEDE_TRY(const Shard shard, shardFrom(peer, request));
    if (const Status stored = keep(shard, peer, std::chrono::seconds(request.age_seconds()));
        !stored) {
        refuse(client, request.ticket(), stored.error());
    }
    if (!turnedAway_.contains(client)) {
        unsynced_[client] = request.ticket();
        syncSoon();
    }
    return {};
}

Status HolderService::keep(const Shard& shard, const Certificate& camera, Duration age) {
    const CameraId& id = shard.header->camera;
    if (!assignment_.owners.contains(id)) {
        return fail(Fault::Refused, "it is not one of this camera's holders");
    }
    Status stored = store_.put(shard, camera, allowanceFor(id), strand_.wallTime(), age);
    const bool taken = stored || stored.error().fault == Fault::BadInput;
    problem_ = taken ? "" : stored.error().message;
    if (age > 2s) {
        lastBacklog_[id] = strand_.now();
    }
    lookForTrouble();
    if (!stored && stored.error().fault == Fault::Io) {
        noteTrouble(stored.error().message);
    }
    if (taken) {
        // A camera that is stopping waits for its last part's sync.
        unsyncedBytes_ += shard.data.size() + (shard.header->last ? syncAtBytes : 0);
        receivedBytes_ += shard.data.size() + shard.header.encoded().size();
    }
    return stored;
}

void HolderService::takeCarried(const Courier::Arrival& arrival, Courier::Conclude conclude) {
    proto::Consignment consignment;
    bool all = consignment.ParseFromString(arrival.payload);
    if (!consignment.parcel().empty() && cabinet != nullptr) {
        cabinet->takeCarried(arrival.source, consignment.parcel(), std::move(conclude));
        return;
    }
    for (proto::Store& request : *consignment.mutable_stores()) {
        const Status stored = shardFrom(arrival.source, request).and_then([&](const Shard& shard) {
            // By the camera's own word: a relay could pass it off as too old to keep.
            const Duration since = shard.header->timeUncertain
                                       ? Duration()
                                       : strand_.wallTime() - shard.header->time.to;
            return keep(shard, arrival.source,
                        std::max<Duration>(since, std::chrono::seconds(request.age_seconds())));
        });
        if (!stored &&
            (stored.error().fault == Fault::Refused || stored.error().fault == Fault::Io)) {
            conclude(std::unexpected(stored.error()));
            return;
        }
        all = all && stored;
    }
    afterSync_.emplace_back([this, all, conclude = std::move(conclude)] {
        conclude(store_.checkWritable().transform([all] { return std::string(all ? "1" : ""); }));
    });
    syncSoon();
}

void HolderService::refuse(Server::ClientId client, std::uint64_t ticket, const Error& why) {
    const bool permanent = why.fault == Fault::BadInput;
    if (!permanent) {
        turnedAway_.insert(client);
    }
    proto::Frame frame;
    frame.mutable_refusal()->set_ticket(ticket);
    frame.mutable_refusal()->set_reason(why.message);
    frame.mutable_refusal()->set_permanent(permanent);
    server_.send(client, frame);
}

void HolderService::syncSoon() {
    if (syncing_ || (unsynced_.empty() && afterSync_.empty())) {
        return;
    }
    if (unsyncedBytes_ >= syncAtBytes) {
        sync();
    } else if (!syncTimer_.isRunning()) {
        syncTimer_.start(
            std::clamp(restForEachSync * syncTakes_, syncInterval, longestSyncInterval),
            [this] { sync(); });
    }
}

void HolderService::sync() {
    syncTimer_.cancel();
    syncing_ = true;
    unsyncedBytes_ = 0;
    auto done = lifetime_.guard(
        [this, began = strand_.now(), acknowledgements = std::exchange(unsynced_, {}),
         waiting = std::exchange(afterSync_, {})](const Status& synced) mutable {
            syncTakes_ += (strand_.now() - began - syncTakes_) / 4;
            acknowledge(acknowledgements, synced);
            for (Task& task : waiting) {
                task();
            }
        });
    strand_.offload([job = store_.takeSyncJob(), done = std::move(done)]() mutable -> Task {
        return std::bind_front(std::move(done), job());
    });
}

void HolderService::acknowledge(const Acknowledgements& acknowledgements, const Status& synced) {
    syncing_ = false;
    if (!synced) {
        problem_ = synced.error().message;
        store_.refuseWrites(synced.error());
        // What came in meanwhile follows shards that may be gone, so it is not vouched for either.
        unsynced_.insert(acknowledgements.begin(), acknowledgements.end());
        for (const auto& [client, ticket] : std::exchange(unsynced_, {})) {
            refuse(client, ticket, synced.error());
        }
        syncSoon();
        return;
    }
    store_.noteSynced();
    for (const auto& [client, ticket] : acknowledgements) {
        proto::Frame frame;
        frame.mutable_stored()->set_ticket(ticket);
        server_.send(client, frame);
    }
    syncSoon();
}

void HolderService::answer(Server::ClientId client, const proto::Survey& request) {
    const HeldRuns held =
        store_.survey(CameraId(request.camera()),
                      {fromMicros(request.from()), fromMicros(request.to())}, request.skip());
    proto::Frame frame;
    proto::Inventory& inventory = *frame.mutable_inventory();
    for (const SignedHeader& header : held.headers) {
        toMessage(header, *inventory.add_headers());
    }
    for (const Bytes& certificate : held.certificates) {
        inventory.add_certificates(toString(certificate));
    }
    inventory.set_next_skip(static_cast<std::uint32_t>(held.nextSkip));
    inventory.set_kept_since(toMicros(held.keptSince));
    if (held.oldestRun) {
        inventory.set_oldest_run(toMicros(*held.oldestRun));
    }
    server_.send(client, frame);
}

Status HolderService::answer(Server::ClientId client, const proto::Fetch& request, bool toReader) {
    proto::Frame frame;
    CENTIPEDE_CHECK(fillFetched(store_, request, *frame.mutable_fetched()));
    for (const proto::Shard& shard : frame.fetched().shards()) {
        servedBytes_ += toReader ? shard.data().size() + shard.header().header().size() : 0;
    }
    server_.send(client, frame);
    return {};
}

} // namespace centipede
