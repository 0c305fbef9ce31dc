#include "core/store/shard_store.hpp"

#include "core/base/text.hpp"
#include "core/part/messages.hpp"
#include "core/proto/store.pb.h"

namespace centipede {
namespace {

Result<proto::HeldRecord> parseKey(std::string_view key) {
    proto::HeldRecord record;
    if (!record.ParseFromArray(key.data(), static_cast<int>(key.size()))) {
        return fail(Fault::Corrupt, "a record's key is malformed");
    }
    return record;
}

} // namespace

Result<ShardStore> ShardStore::open(Disk& disk, LogOwner owner) {
    ShardStore store(RecordLog(disk, "held", std::move(owner)));
    CENTIPEDE_CHECK(store.log_.recover(std::bind_front(&ShardStore::recoverRecord, &store)));
    return store;
}

void ShardStore::recoverRecord(std::string_view key, LogPlace place, std::size_t size) {
    const auto record = parseKey(key);
    if (!record) {
        return;
    }
    if (record->has_header()) {
        if (const auto header = fromMessage(record->header())) {
            index(**header, place, size, WallTime(std::chrono::seconds(record->received())));
        }
    } else if (const auto certificate = Certificate::fromDer(asBytes(record->certificate()))) {
        owners_[CameraId(certificate->identity().name)].certificates.emplace(
            certificate->publicKey(), toBytes(record->certificate()));
    }
}

void ShardStore::index(const PartHeader& header, LogPlace place, std::size_t size,
                       WallTime received) {
    Owner& owner = owners_[header.camera];
    owner.bytes += size;
    owner.bytesIn[place.file] += size;
    received_[place.file] = std::max(received_[place.file], received);

    Run& run = owner.runs[header.run];
    run.start = run.empty() ? header.runStart : run.start;
    const auto at = std::ranges::lower_bound(run, header.sequence, {}, &Entry::sequence);
    if (at != run.end() && at->sequence == header.sequence) {
        // Only a damaged shard is ever written again.
        at->place = place;
    } else {
        run.insert(at, {.sequence = header.sequence, .time = header.time, .place = place});
    }
}

const ShardStore::Run* ShardStore::findRun(const CameraId& camera, const RunId& run) const {
    const auto owner = owners_.find(camera);
    if (owner == owners_.end()) {
        return nullptr;
    }
    const auto found = owner->second.runs.find(run);
    return found == owner->second.runs.end() ? nullptr : &found->second;
}

Result<SignedHeader> ShardStore::headerAt(LogPlace place) {
    CENTIPEDE_TRY(const proto::HeldRecord record, log_.readKey(place).and_then(parseKey));
    return fromMessage(record.header());
}

Result<Shard> ShardStore::shardAt(LogPlace place) {
    CENTIPEDE_TRY(Record record, log_.read(place));
    CENTIPEDE_TRY(const proto::HeldRecord key, parseKey(record.key));
    CENTIPEDE_TRY(SignedHeader header, fromMessage(key.header()));
    return Shard{.header = std::move(header), .index = key.index(), .data = std::move(record.body)};
}

Result<bool> ShardStore::holdsAlready(const Shard& shard) {
    const PartHeader& header = *shard.header;
    const Run* run = findRun(header.camera, header.run);
    if (run == nullptr) {
        return false;
    }
    const auto at = std::ranges::lower_bound(*run, header.sequence, {}, &Entry::sequence);
    if (at != run->end() && at->sequence == header.sequence) {
        const auto held = headerAt(at->place);
        if (held ? held->hash() != shard.header.hash() : at->time != header.time) {
            return fail(Fault::BadInput, "a different part {} of that run is held already",
                        header.sequence);
        }
        return shardAt(at->place).has_value();
    }
    // Parts out of time order could hide true ones from a search by time.
    if ((at != run->begin() && std::prev(at)->time.to > header.time.from) ||
        (at != run->end() && at->time.from < header.time.to)) {
        return fail(Fault::BadInput, "part {} is out of time order", header.sequence);
    }
    return false;
}

Status ShardStore::dropOldestFile() {
    const FileNumber file = *log_.files().begin();
    CENTIPEDE_CHECK(log_.dropOldest());
    received_.erase(file);
    for (auto& [camera, owner] : owners_) {
        owner.bytes -= owner.bytesIn[file];
        owner.bytesIn.erase(file);
        for (auto& [id, run] : owner.runs) {
            std::erase_if(run, [&](const Entry& entry) { return entry.place.file == file; });
        }
        std::erase_if(owner.runs, [](const auto& each) { return each.second.empty(); });
    }
    return {};
}

Status ShardStore::makeRoom(const CameraId& camera, std::size_t size, const Allowance& allowance,
                            WallTime now) {
    const Owner& owner = owners_[camera];
    while (owner.bytes + size > allowance.quotaBytes) {
        const auto oldest = received_.begin();
        if (size > allowance.quotaBytes || allowance.keepFor == Duration::zero() ||
            oldest == received_.end() || now - oldest->second < allowance.keepFor) {
            return fail(Fault::Refused, "camera {} has used its quota of {} KiB here",
                        quote(camera.text()), allowance.quotaBytes / kibibyte);
        }
        CENTIPEDE_CHECK(dropOldestFile());
    }
    return {};
}

Status ShardStore::put(const Shard& shard, const Certificate& signer, const Allowance& allowance,
                       WallTime now, Duration age) {
    // Not even a shard that seems to be held: after a failed sync it may be only in memory.
    CENTIPEDE_CHECK(log_.checkWritable());
    CENTIPEDE_TRY(const bool held, holdsAlready(shard));
    if (held) {
        return {};
    }
    const PartHeader& header = *shard.header;
    const auto received =
        std::chrono::ceil<std::chrono::seconds>(std::max(now - age, earliestTime));
    proto::HeldRecord record;
    toMessage(shard.header, *record.mutable_header());
    record.set_index(static_cast<std::uint32_t>(shard.index));
    record.set_received(received.time_since_epoch().count());
    const std::string key = record.SerializeAsString();
    const std::size_t size = framedSize(key.size(), shard.data.size());
    // What is past its retention already must leave room for what is not.
    if (allowance.keepFor > Duration::zero() && age > allowance.keepFor &&
        owners_[header.camera].bytes > allowance.quotaBytes / 3) {
        return fail(Fault::BadInput, "part {} is too old to be worth its room", header.sequence);
    }
    CENTIPEDE_CHECK(makeRoom(header.camera, size, allowance, now));
    CENTIPEDE_TRY(const FileNumber file, log_.prepare(allowance.fileBytes));

    Owner& owner = owners_[header.camera];
    if (owner.lastCertified != std::pair(file, signer.publicKey())) {
        proto::HeldRecord certificate;
        certificate.set_certificate(toString(signer.toDer()));
        CENTIPEDE_CHECK(log_.append(certificate.SerializeAsString(), {}));
        owner.certificates.emplace(signer.publicKey(), signer.toDer());
        owner.lastCertified = {file, signer.publicKey()};
    }
    CENTIPEDE_TRY(const LogPlace place, log_.append(key, asBytes(shard.data)));
    index(header, place, size, received);
    return {};
}

/// Files are numbered from one, so a later first file means that some were dropped.
bool ShardStore::hasDropped() const {
    return !received_.empty() && *log_.files().begin() > 1;
}

HeldRuns ShardStore::survey(const CameraId& camera, TimeRange range, std::size_t skip) {
    HeldRuns held;
    if (hasDropped()) {
        held.keptSince = received_.begin()->second;
    }
    const auto owner = owners_.find(camera);
    if (owner == owners_.end()) {
        return held;
    }
    for (const auto& [key, certificate] : owner->second.certificates) {
        held.certificates.push_back(certificate);
    }
    for (const auto& [id, run] : owner->second.runs) {
        held.oldestRun = std::min(run.start, held.oldestRun.value_or(latestTime));
    }
    std::size_t seen = 0;
    for (const auto& [id, run] : owner->second.runs) {
        if (run.back().time.to < range.from || run.start > range.to || seen++ < skip) {
            continue;
        }
        if (seen > skip + runsPerSurvey) {
            held.nextSkip = skip + runsPerSurvey;
            break;
        }
        const auto after = std::ranges::upper_bound(run, range.from, {},
                                                    [](const Entry& e) { return e.time.from; });
        const auto last =
            std::ranges::lower_bound(run, range.to, {}, [](const Entry& e) { return e.time.to; });
        for (const Entry& entry : {after == run.begin() ? *after : *std::prev(after),
                                   last == run.end() ? run.back() : *last}) {
            if (auto header = headerAt(entry.place)) {
                held.headers.push_back(std::move(*header));
            }
        }
    }
    return held;
}

HeldShards ShardStore::fetch(const CameraId& camera, const RunId& run, Sequence first,
                             Sequence last, std::size_t maxBytes) {
    HeldShards held{.shards = {}, .next = maxSequence + 1, .damaged = 0};
    std::size_t indexed = 0;
    if (const Run* entries = findRun(camera, run)) {
        // What comes before the oldest part was dropped for space, if anything was.
        first = hasDropped() ? std::max(first, entries->front().sequence) : first;
        auto at = std::ranges::lower_bound(*entries, first, {}, &Entry::sequence);
        for (std::size_t bytes = 0;
             at != entries->end() && at->sequence <= last && (indexed == 0 || bytes < maxBytes);
             ++at, ++indexed) {
            if (auto shard = shardAt(at->place)) {
                bytes += shard->data.size() + shard->header.encoded().size();
                held.shards.push_back(std::move(*shard));
            } else {
                ++held.damaged;
            }
        }
        held.next = at == entries->end() ? held.next : at->sequence;
    }
    // A record whose key is damaged cannot say what it was, so the holes are put down to it.
    if (log_.isDamaged() && first <= last && first < held.next) {
        held.damaged += std::min(held.next - 1, last) - first + 1 - indexed;
    }
    return held;
}

std::uint64_t ShardStore::heldBytes() const {
    std::uint64_t total = 0;
    for (const auto& [camera, owner] : owners_) {
        total += owner.bytes;
    }
    return total;
}

} // namespace centipede
