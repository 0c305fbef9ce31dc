#include "core/node/holder_service.hpp"

#include "core/base/text.hpp"
#include "core/part/messages.hpp"
#include "core/proto/wire.pb.h"

namespace centipede {
namespace {

/// A shard can be read as soon as it is written, so only its acknowledgement waits for the group.
constexpr Duration syncInterval = 250ms;
constexpr std::size_t syncAtBytes = 512 * kibibyte;
constexpr std::size_t maxFetchBytes = 2 * mebibyte;
constexpr std::uint64_t maxFetchParts = 4096;
constexpr std::uint64_t filesWhenFull = 16;

} // namespace

HolderService::HolderService(Strand& strand, const CameraId& self, ShardStore store)
    : strand_(strand),
      store_(std::move(store)),
      syncTimer_(strand),
      server_(strand, "node " + quote(self.text()),
              {.onMessage = std::bind_front(&HolderService::receive, this),
               .onGone = [this](Server::ClientId client) { turnedAway_.erase(client); }}) {}

void HolderService::setAssignment(const Assignment& assignment) {
    owners_ = assignment.owners;
    allowance_ = {.quotaBytes = assignment.ownerQuotaBytes,
                  .keepFor = assignment.keepFor,
                  .fileBytes = std::clamp<std::uint64_t>(assignment.ownerQuotaBytes /
                                                             filesWhenFull * owners_.size(),
                                                         16 * kibibyte, 64 * mebibyte)};
}

Status HolderService::receive(Server::ClientId client, const Certificate& peer,
                              proto::Frame& frame) {
    const Role role = peer.identity().role;
    if (frame.has_store() && role == Role::Node) {
        return store(client, peer, *frame.mutable_store());
    }
    if (frame.has_survey() && role == Role::Operator) {
        answer(client, frame.survey());
        return {};
    }
    if (frame.has_fetch() && role == Role::Operator) {
        return answer(client, frame.fetch());
    }
    return fail(Fault::Refused, "a holder does not take that message from a {}", nameOf(role));
}

Status HolderService::store(Server::ClientId client, const Certificate& peer,
                            proto::Store& request) {
    if (turnedAway_.contains(client)) {
        return {};
    }
    CENTIPEDE_TRY(const Shard shard, takeFromMessage(*request.mutable_shard()));
    const CameraId& camera = shard.header->camera;
    if (camera.text() != peer.identity().name || shard.header->signer != peer.publicKey()) {
        return fail(Fault::Refused, "it sent a shard as camera {}", quote(camera.text()));
    }
    if (!shard.isIntact() || !shard.header.isAuthentic()) {
        return fail(Fault::Corrupt, "it sent a shard that fails its hash or signature");
    }
    if (!owners_.contains(camera)) {
        refuse(client, request.ticket(),
               {Fault::Refused, "it is not one of this camera's holders"});
        return {};
    }
    const Status stored = store_.put(shard, peer, allowance_, strand_.wallTime(),
                                     std::chrono::seconds(request.age_seconds()));
    problem_ = stored || stored.error().fault == Fault::BadInput ? "" : stored.error().message;
    if (!stored) {
        refuse(client, request.ticket(), stored.error());
    }
    if (!turnedAway_.contains(client)) {
        unsynced_[client] = request.ticket();
        unsyncedBytes_ += shard.data.size();
        syncSoon();
    }
    return {};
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
    if (syncing_ || unsynced_.empty()) {
        return;
    }
    if (unsyncedBytes_ >= syncAtBytes) {
        sync();
    } else if (!syncTimer_.isRunning()) {
        syncTimer_.start(syncInterval, [this] { sync(); });
    }
}

void HolderService::sync() {
    syncTimer_.cancel();
    syncing_ = true;
    unsyncedBytes_ = 0;
    auto done = lifetime_.guard(
        std::bind_front(&HolderService::acknowledge, this, std::exchange(unsynced_, {})));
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
        return;
    }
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

Status HolderService::answer(Server::ClientId client, const proto::Fetch& request) {
    const auto run = toArray<RunId>(request.run());
    if (!run || request.first() > request.last() || request.last() > maxSequence) {
        return fail(Fault::Corrupt, "it asked for an impossible range of parts");
    }
    HeldShards held = store_.fetch(CameraId(request.camera()), *run, request.first(),
                                   std::min(request.last(), request.first() + maxFetchParts),
                                   std::min<std::size_t>(request.max_bytes(), maxFetchBytes));
    proto::Frame frame;
    proto::Fetched& fetched = *frame.mutable_fetched();
    for (Shard& shard : held.shards) {
        toMessage(std::move(shard), *fetched.add_shards());
    }
    fetched.set_next(held.next);
    fetched.set_damaged(static_cast<std::uint32_t>(held.damaged));
    server_.send(client, frame);
    return {};
}

} // namespace centipede
