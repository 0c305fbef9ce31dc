#include "core/store/spool.hpp"

#include "core/base/log.hpp"
#include "core/coding/reed_solomon.hpp"
#include "core/part/messages.hpp"
#include "core/proto/store.pb.h"

namespace centipede {
namespace {

constexpr std::size_t cacheLimitBytes = 8 * mebibyte;
constexpr std::uint64_t filesAtLimit = 16;

} // namespace

Result<Spool> Spool::open(Disk& disk, LogOwner owner, std::uint64_t limitBytes) {
    Spool spool(RecordLog(disk, "spool", std::move(owner)), limitBytes);
    std::map<LogPlace, Ticket> ticketAt;
    std::map<CameraId, LogPlace> progress;
    CENTIPEDE_CHECK(spool.log_.recover([&](std::string_view key, LogPlace place, std::size_t size) {
        proto::SpoolRecord record;
        record.ParseFromArray(key.data(), static_cast<int>(key.size()));
        if (record.holders_size() > 0) {
            const Result<SignedHeader> header = fromMessage(record.header());
            ticketAt[place] =
                spool.enqueue({.place = place,
                               .size = size,
                               .spare = header ? (*header)->code.spare() : 0,
                               .length = header ? (*header)->time.length() : Duration()},
                              {record.holders().begin(), record.holders().end()});
        }
        for (const proto::SpoolRecord::Progress& each : record.progress()) {
            progress[CameraId(each.holder())] = {.file = each.file(), .offset = each.offset()};
        }
    }));
    for (const auto& [holder, place] : progress) {
        for (auto at = ticketAt.begin(); at != ticketAt.lower_bound(place); ++at) {
            spool.acknowledge(holder, at->second);
        }
    }
    return spool;
}

/// If this fails, the cost is only that some shards are sent twice.
void Spool::noteProgress() {
    if (parts_.empty() || !log_.prepare(limitBytes_ / filesAtLimit)) {
        return;
    }
    proto::SpoolRecord record;
    for (const auto& [holder, queue] : queues_) {
        const LogPlace awaited =
            queue.shards.empty()
                ? log_.end()
                : parts_.at(queue.shards.begin()->first).place.value_or(LogPlace());
        proto::SpoolRecord::Progress& progress = *record.add_progress();
        progress.set_holder(holder.text());
        progress.set_file(awaited.file);
        progress.set_offset(awaited.offset);
    }
    std::ignore = log_.append(record.SerializeAsString(), {});
}

SyncJob Spool::takeSyncJob() {
    noteProgress();
    return log_.takeSyncJob();
}

Ticket Spool::enqueue(Waiting waiting, const std::vector<CameraId>& holders) {
    const Ticket ticket = ++lastTicket_;
    for (std::size_t index = 0; index < holders.size(); ++index) {
        Queue& queue = queues_[holders[index]];
        if (queue.shards.emplace(ticket, index).second) {
            queue.bytes += waiting.size;
            ++waiting.holders;
        }
    }
    parts_.emplace(ticket, waiting);
    waitingBytes_ += waiting.size;
    return ticket;
}

Result<LogPlace> Spool::write(const SealedPart& part, const std::vector<CameraId>& holders) {
    proto::SpoolRecord record;
    toMessage(part.header, *record.mutable_header());
    for (const CameraId& holder : holders) {
        record.add_holders(holder.text());
    }
    CENTIPEDE_CHECK(log_.prepare(limitBytes_ / filesAtLimit));
    return log_.append(record.SerializeAsString(),
                       ByteView(part.shards).first(part.header->code.k * part.header->shardSize()));
}

Status Spool::add(SealedPart part, const std::vector<CameraId>& holders) {
    const auto place = write(part, holders);
    const Ticket ticket =
        enqueue({.place = place ? std::optional(*place) : std::nullopt,
                 .size = framedSize(part.header.encoded().size(), part.header->bodySize),
                 .spare = part.header->code.spare(),
                 .length = part.header->time.length()},
                holders);
    remember(ticket, std::move(part));
    while (waitingBytes_ > limitBytes_ && parts_.size() > 1) {
        abandon(parts_.begin()->first);
    }
    dropFinishedFiles();
    return place.transform([](LogPlace) {});
}

void Spool::remember(Ticket ticket, SealedPart part) {
    while (!cache_.empty() && cachedBytes_ + part.shards.size() > cacheLimitBytes) {
        uncache(cache_.begin()->first);
    }
    cachedBytes_ += part.shards.size();
    cache_.emplace(ticket, std::move(part));
}

void Spool::uncache(Ticket ticket) {
    if (const auto cached = cache_.extract(ticket)) {
        cachedBytes_ -= cached.mapped().shards.size();
    }
}

Result<const SealedPart*> Spool::load(Ticket ticket) {
    if (!cache_.contains(ticket)) {
        const std::optional<LogPlace> place = parts_.at(ticket).place;
        if (!place) {
            return fail(Fault::Io, "it could not be written to the disk");
        }
        CENTIPEDE_TRY(const Record record, log_.read(*place));
        proto::SpoolRecord key;
        key.ParseFromString(record.key);
        CENTIPEDE_TRY(SignedHeader header, fromMessage(key.header()));
        if (header->code.n != static_cast<std::size_t>(key.holders_size())) {
            return fail(Fault::Corrupt, "its holders do not match its code");
        }
        Bytes shards = toBytes(record.body);
        shards.resize(header->code.n * header->shardSize());
        ReedSolomon(header->code).encode(shards);
        remember(ticket, {.header = std::move(header), .shards = std::move(shards)});
    }
    return &cache_.at(ticket);
}

/// Gives the part up if it cannot be read back.
std::optional<Spool::Parcel> Spool::pack(Ticket ticket, std::size_t index) {
    const auto part = load(ticket);
    if (!part) {
        log(LogLevel::Warning, "gave up a spooled part: {}", part.error().message);
        abandon(ticket);
        return std::nullopt;
    }
    return Parcel{.ticket = ticket, .shard = (*part)->shard(index)};
}

std::optional<Spool::Parcel> Spool::next(const CameraId& holder, Ticket after) {
    const auto& shards = queues_[holder].shards;
    for (auto at = shards.upper_bound(after); at != shards.end(); at = shards.upper_bound(after)) {
        if (auto parcel = pack(at->first, at->second)) {
            return parcel;
        }
    }
    return std::nullopt;
}

std::optional<Spool::Parcel> Spool::previous(const CameraId& holder, Ticket before) {
    const auto& shards = queues_[holder].shards;
    for (auto at = shards.lower_bound(before); at != shards.begin();
         at = shards.lower_bound(before)) {
        if (auto parcel = pack(std::prev(at)->first, std::prev(at)->second)) {
            return parcel;
        }
    }
    return std::nullopt;
}

void Spool::acknowledge(const CameraId& holder, Ticket ticket) {
    Queue& queue = queues_[holder];
    if (queue.shards.erase(ticket) == 0) {
        return;
    }
    Waiting& waiting = parts_.at(ticket);
    queue.bytes -= waiting.size;
    if (--waiting.holders == 0) {
        forget(ticket);
        dropFinishedFiles();
    }
}

void Spool::redirect(const std::vector<CameraId>& holders) {
    for (const CameraId& former : awaitedHolders()) {
        if (holders.empty() || std::ranges::contains(holders, former)) {
            continue;
        }
        for (const auto& [ticket, index] : std::map(queues_[former].shards)) {
            Waiting& waiting = parts_.at(ticket);
            if (index < holders.size() &&
                queues_[holders[index]].shards.emplace(ticket, index).second) {
                queues_[holders[index]].bytes += waiting.size;
                ++waiting.holders;
            }
            acknowledge(former, ticket);
        }
        // A note of progress would tell a restart that the former holder has these parts.
        queues_.erase(former);
    }
}

Duration Spool::unprotected() const {
    Duration total{};
    for (const auto& [ticket, waiting] : parts_) {
        total +=
            waiting.holders > waiting.spare ? std::min<Duration>(waiting.length, 1h) : Duration();
    }
    return total;
}

void Spool::forget(Ticket ticket) {
    uncache(ticket);
    waitingBytes_ -= parts_.extract(ticket).mapped().size;
}

void Spool::abandon(Ticket ticket) {
    for (auto& [holder, queue] : queues_) {
        queue.bytes -= queue.shards.erase(ticket) * parts_.at(ticket).size;
    }
    forget(ticket);
    ++abandoned_;
    lastAbandoned_ = std::max(lastAbandoned_, ticket);
}

void Spool::dropFinishedFiles() {
    const auto onDisk = std::ranges::find_if(
        parts_, [](const auto& each) { return each.second.place.has_value(); });
    const FileNumber needed = onDisk == parts_.end()
                                  ? std::numeric_limits<FileNumber>::max()
                                  : onDisk->second.place.value_or(LogPlace()).file;
    while (!log_.files().empty()) {
        const FileNumber oldest = *log_.files().begin();
        if (log_.isWriting(oldest) || needed <= oldest || !log_.dropOldest()) {
            return;
        }
    }
}

void Spool::tidy() {
    noteProgress();
    while (parts_.empty() && !log_.files().empty() && log_.dropOldest()) {
    }
}

std::optional<Ticket> Spool::oldestTicket() const {
    return parts_.empty() ? std::nullopt : std::optional(parts_.begin()->first);
}

std::vector<CameraId> Spool::awaitedHolders() const {
    std::vector<CameraId> holders;
    for (const auto& [holder, queue] : queues_) {
        if (!queue.shards.empty()) {
            holders.push_back(holder);
        }
    }
    return holders;
}

std::uint64_t Spool::backlogBytes(const CameraId& holder) const {
    const auto queue = queues_.find(holder);
    return queue == queues_.end() ? 0 : queue->second.bytes;
}

} // namespace centipede
