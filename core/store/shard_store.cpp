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

proto::HeldRecord recordOf(const Shard& shard, WallTime received) {
    proto::HeldRecord record;
    toMessage(shard.header, *record.mutable_header());
    record.set_index(static_cast<std::uint32_t>(shard.index));
    record.set_received(std::chrono::ceil<std::chrono::seconds>(std::max(received, earliestTime))
                            .time_since_epoch()
                            .count());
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
            index(**header, *record, place, size);
        }
    } else if (const auto certificate = Certificate::fromDer(asBytes(record->certificate()))) {
        owners_[CameraId(certificate->identity().name)].certificates.emplace(
            certificate->publicKey(), toBytes(record->certificate()));
    }
}

void ShardStore::index(const PartHeader& header, const proto::HeldRecord& record, LogPlace place,
                       std::size_t size) {
    Owner& owner = owners_[header.camera];
    owner.bytes += size;
    Share& share = owner.shares[place.file];
    share.bytes += size;
    share.time = {std::min(share.time.from, header.time.from),
                  std::max(share.time.to, header.time.to)};

    const WallTime received{std::chrono::seconds(
        std::clamp<std::int64_t>(record.received(), 0, latestTime.time_since_epoch() / 1s))};
    received_[place.file] = std::max(received_[place.file], received);
    if (record.undated()) {
        undated_.insert(place.file);
    } else if (!record.mended()) {
        for (const FileNumber file : std::exchange(undated_, {})) {
            received_[file] = std::max(received_[file], received);
        }
    }

    Run& run = owner.runs[header.run];
    run.start = run.empty() ? header.runStart : run.start;
    const Entry entry{.sequence = header.sequence,
                      .time = header.time,
                      .place = place,
                      .index = static_cast<std::uint8_t>(record.index()),
                      .n = static_cast<std::uint8_t>(header.code.n),
                      .k = static_cast<std::uint8_t>(header.code.k),
                      .bodySize = static_cast<std::uint32_t>(header.bodySize) & 0x7fff'ffffU,
                      .keyFrame = header.firstKeyFrame.has_value()};
    const auto at = std::ranges::lower_bound(run, header.sequence, {}, &Entry::sequence);
    if (at != run.end() && at->sequence == header.sequence) {
        // A part is written again in place of a damaged shard, or of one that another node has. The
        // later write may itself have been torn.
        *at = shardAt(place) ? entry : *at;
    } else {
        run.insert(at, entry);
    }
}

ShardStore::Run* ShardStore::findRun(const CameraId& camera, const RunId& run) {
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

Result<Shard> ShardStore::checkedShard(Entry& entry) {
    Result<Shard> shard = shardAt(entry.place);

    damagedShards_ += !shard && !entry.damaged ? 1U : 0U;
    entry.damaged = !shard;
    return shard;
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

Status ShardStore::write(const Shard& shard, const Certificate& signer, const Allowance& allowance,
                         const proto::HeldRecord& record) {
    const Lane lane = record.mended() ? Lane::Side : Lane::Main;
    CENTIPEDE_TRY(const FileNumber file, log_.prepare(allowance.fileBytes, lane));
    Owner& owner = owners_[shard.header->camera];
    auto& certified = owner.lastCertified.at(std::to_underlying(lane));
    if (certified != std::pair(file, signer.publicKey())) {
        proto::HeldRecord certificate;
        certificate.set_certificate(toString(signer.toDer()));
        CENTIPEDE_CHECK(log_.append(certificate.SerializeAsString(), {}, lane));
        owner.certificates.emplace(signer.publicKey(), signer.toDer());
        certified = {file, signer.publicKey()};
    }
    const std::string key = record.SerializeAsString();
    CENTIPEDE_TRY(const LogPlace place, log_.append(key, asBytes(shard.data), lane));
    index(*shard.header, record, place, framedSize(key.size(), shard.data.size()));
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
    proto::HeldRecord record = recordOf(shard, now - age);
    record.set_undated(allowance.undated);
    const std::size_t size = framedSize(record.ByteSizeLong(), shard.data.size());
    // What is past its retention already must leave room for what is not.
    if (allowance.keepFor > Duration::zero() && age > allowance.keepFor &&
        owners_[header.camera].bytes > allowance.quotaBytes / 3 &&
        !isLocked(header.camera, header.time)) {
        return fail(Fault::BadInput, "part {} is too old to be worth its room", header.sequence);
    }
    CENTIPEDE_CHECK(makeRoom(header.camera, size, allowance, now));
    Status written = write(shard, signer, allowance, record);
    const auto isFull = [&] { return log_.disk().freeBytes().value_or(size * 4) < 2 * size; };
    while (!written && allowance.capacityBytes > 0 && isFull() && oldestFile()) {
        ++timesFull_;
        CENTIPEDE_CHECK(dropFile(*oldestFile()));
        written = write(shard, signer, allowance, record);
    }
    return written;
}

Status ShardStore::mend(const Shard& shard, const Certificate& signer, const Allowance& allowance,
                        WallTime now) {
    CENTIPEDE_CHECK(log_.checkWritable());
    CENTIPEDE_CHECK(holdsAlready(shard));
    const PartHeader& header = *shard.header;
    // New footage needs the last tenth.
    const auto isPast = [&](std::uint64_t used, std::uint64_t limit) {
        return used + shard.data.size() > limit / 10 * 9;
    };
    const Run* run = findRun(header.camera, header.run);
    const bool replaces =
        run != nullptr && std::ranges::binary_search(*run, header.sequence, {}, &Entry::sequence);
    if (!replaces && !isLocked(header.camera, header.time) &&
        (isPast(owners_[header.camera].bytes, allowance.quotaBytes) ||
         (allowance.capacityBytes > 0 && isPast(heldBytes(), allowance.capacityBytes)))) {
        return fail(Fault::Refused, "there is no room for more of camera {}",
                    quote(header.camera.text()));
    }
    // After a restart the copy in the later file stands, so this one must be it.
    if (replaces &&
        log_.prepare(allowance.fileBytes, Lane::Side).value_or(0) <
            std::ranges::lower_bound(*run, header.sequence, {}, &Entry::sequence)->place.file) {
        log_.closeFiles();
    }
    proto::HeldRecord record =
        recordOf(shard, header.timeUncertain ? now : std::min(header.time.to, now));
    record.set_mended(true);
    return write(shard, signer, allowance, record);
}

HeldRuns ShardStore::survey(const CameraId& camera, TimeRange range, std::size_t skip) {
    HeldRuns held;
    held.keptSince = keptSince();
    const auto owner = owners_.find(camera);
    if (owner == owners_.end()) {
        return held;
    }
    held.certificates = certificatesOf(camera);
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
    if (Run* entries = findRun(camera, run)) {
        // What comes before the oldest part was dropped for space, if anything was.
        first = hasDropped() ? std::max(first, entries->front().sequence) : first;
        auto at = std::ranges::lower_bound(*entries, first, {}, &Entry::sequence);
        for (std::size_t bytes = 0;
             at != entries->end() && at->sequence <= last && (indexed == 0 || bytes < maxBytes);
             ++at, ++indexed) {
            if (auto shard = checkedShard(*at)) {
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

std::map<CameraId, std::uint64_t> ShardStore::bytesByOwner() const {
    std::map<CameraId, std::uint64_t> bytes;
    for (const auto& [camera, owner] : owners_) {
        if (owner.bytes > 0) {
            bytes.emplace(camera, owner.bytes);
        }
    }
    return bytes;
}

std::vector<Bytes> ShardStore::certificatesOf(const CameraId& camera) const {
    std::vector<Bytes> certificates;
    if (const auto owner = owners_.find(camera); owner != owners_.end()) {
        for (const auto& [key, certificate] : owner->second.certificates) {
            certificates.push_back(certificate);
        }
    }
    return certificates;
}

std::vector<HeldStretch> ShardStore::list(const CameraId& camera, TimeRange range) const {
    std::vector<HeldStretch> stretches;
    const auto owner = owners_.find(camera);
    if (owner == owners_.end()) {
        return stretches;
    }
    const bool anyLocks = locks_.contains(camera);
    for (const auto& [id, run] : owner->second.runs) {
        for (const Entry& entry : run) {
            // What is dated far ahead is no recent part, but one from a camera with a wrong clock.
            if (entry.damaged || (entry.time.to >= range.to && entry.time.to < range.to + 1min) ||
                (entry.time.to < range.from && !(anyLocks && isLocked(camera, entry.time)))) {
                continue;
            }
            const Code code{entry.n, entry.k};
            if (!stretches.empty() &&
                stretches.back() == HeldStretch{id, stretches.back().first, entry.sequence - 1,
                                                entry.index, code}) {
                ++stretches.back().last;
            } else {
                stretches.push_back({id, entry.sequence, entry.sequence, entry.index, code});
            }
        }
    }
    return stretches;
}

} // namespace centipede
