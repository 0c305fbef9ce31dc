#include "core/store/shard_store.hpp"

#include "core/base/text.hpp"
#include "core/part/messages.hpp"
#include "core/proto/store.pb.h"

namespace centipede {
namespace {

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

Result<Shard> ShardStore::checkedShard(HeldRun& run, const Entry& entry) {
    Result<Shard> shard = shardAt(entry.place);
    if (shard) {
        run.damaged.erase(entry.sequence);
    } else if (run.damaged.insert(entry.sequence).second) {
        ++damagedShards_;
    }
    return shard;
}

Result<bool> ShardStore::holdsAlready(const Shard& shard) {
    const PartHeader& header = *shard.header;
    HeldRun* run = findRun(header.camera, header.run);
    if (run == nullptr) {
        return false;
    }
    if (run->overlaps(header.sequence, header.sequence)) {
        const Entry entry = entryFrom(*run, header.sequence).value_or(Entry());
        const auto held = headerAt(entry.place);
        // Of a record that was never found, only the time that it lay within is known.
        if (held ? held->hash() != shard.header.hash()
            : entry.place.offset != 0
                ? entry.time != header.time
                : header.time.from < entry.time.from || header.time.to > entry.time.to) {
            return fail(Fault::BadInput, "a different part {} of that run is held already",
                        header.sequence);
        }
        return shardAt(entry.place).has_value();
    }
    // Parts out of time order could hide true ones from a search by time.
    const auto next = run->from(header.sequence);
    if ((next != run->spans.begin() && std::prev(next)->time.to > header.time.from) ||
        (next != run->spans.end() && next->time.from < header.time.to)) {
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
    HeldRun* run = findRun(header.camera, header.run);
    const bool replaces = run != nullptr && run->overlaps(header.sequence, header.sequence);
    if (!replaces && !isLocked(header.camera, header.time) &&
        (isPast(owners_[header.camera].bytes, allowance.quotaBytes) ||
         (allowance.capacityBytes > 0 && isPast(heldBytes(), allowance.capacityBytes)))) {
        return fail(Fault::Refused, "there is no room for more of camera {}",
                    quote(header.camera.text()));
    }
    // After a restart the copy in the later file stands, so this one must be it.
    if (replaces && log_.prepare(allowance.fileBytes, Lane::Side).value_or(0) <
                        run->from(header.sequence)->file) {
        log_.closeFiles();
    }
    proto::HeldRecord record =
        recordOf(shard, header.timeUncertain ? now : std::min(header.time.to, now));
    record.set_mended(true);
    return write(shard, signer, allowance, record);
}

void ShardStore::visitHeaders(const CameraId& camera, const RunId& run,
                              const std::function<void(const SignedHeader&)>& visit) {
    HeldRun* held = findRun(camera, run);
    for (auto at = held != nullptr ? entryFrom(*held, 0) : std::nullopt; at;
         at = entryFrom(*held, at->sequence + 1)) {
        if (const auto header = headerAt(at->place)) {
            visit(*header);
        }
    }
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
    for (auto& [id, run] : owner->second.runs) {
        if (run.spans.back().time.to < range.from || run.start > range.to || seen++ < skip) {
            continue;
        }
        if (seen > skip + runsPerSurvey) {
            held.nextSkip = skip + runsPerSurvey;
            break;
        }
        const auto [first, last] = partsAround(run, range);
        for (const Sequence part : {first, last}) {
            if (auto header = headerAt(entryFrom(run, part).value_or(Entry()).place)) {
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
    if (HeldRun* found = findRun(camera, run)) {
        // What comes before the oldest part was dropped for space, if anything was.
        first = hasDropped() ? std::max(first, found->spans.front().first) : first;
        auto at = entryFrom(*found, first);
        for (std::size_t bytes = 0;
             at && at->sequence <= last && (indexed == 0 || bytes < maxBytes);
             at = entryFrom(*found, at->sequence + 1), ++indexed) {
            if (auto shard = checkedShard(*found, *at)) {
                bytes += shard->data.size() + shard->header.encoded().size();
                held.shards.push_back(std::move(*shard));
            } else {
                ++held.damaged;
            }
        }
        held.next = at ? at->sequence : held.next;
    }
    // A record whose key is damaged cannot say what it was, so the holes are put down to it.
    if (log_.isDamaged() && first <= last && first < held.next) {
        held.damaged +=
            static_cast<std::size_t>(std::min(held.next - 1, last) - first + 1) - indexed;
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

std::vector<HeldStretch> ShardStore::list(const CameraId& camera, TimeRange range) {
    std::vector<HeldStretch> stretches;
    const auto owner = owners_.find(camera);
    if (owner == owners_.end()) {
        return stretches;
    }
    const auto add = [&](const HeldStretch& more) {
        if (!stretches.empty() &&
            stretches.back() == HeldStretch{more.run, stretches.back().first, more.first - 1,
                                            more.index, more.code}) {
            stretches.back().last = more.last;
        } else {
            stretches.push_back(more);
        }
    };
    // What is dated far ahead is no recent part, but one from a camera with a wrong clock.
    const auto isSettled = [&](TimeRange ends) {
        return ends.to < range.to || ends.from >= range.to + 1min;
    };
    for (auto& [id, run] : owner->second.runs) {
        for (HeldSpan& span : run.spans) {
            if (span.time.to < range.from && !isLocked(camera, span.time)) {
                continue;
            }
            if (isSettled(span.time) && !run.hasDamage(span) &&
                (span.time.from >= range.from || isWithinALock(camera, span.time))) {
                add({id, span.first, span.last, span.index, span.code()});
                continue;
            }
            for (Sequence sequence = span.first; const HeldPart& part : partsOf(span)) {
                if (isSettled({part.time.to, part.time.to}) && !run.damaged.contains(sequence) &&
                    (part.time.to >= range.from || isLocked(camera, part.time))) {
                    add({id, sequence, sequence, span.index, span.code()});
                }
                ++sequence;
            }
        }
    }
    return stretches;
}

} // namespace centipede
