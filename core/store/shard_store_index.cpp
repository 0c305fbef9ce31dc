// The part of a ShardStore that knows where each shard is. The parts of a file that is being
// written are listed in memory. Those of a finished file are listed in its index, and read when
// needed.

#include "core/store/shard_store.hpp"

#include "core/part/messages.hpp"
#include "core/proto/store.pb.h"

#include <ranges>

namespace centipede {
namespace {

/// A file with fewer is as quick to read as its index would be.
constexpr std::size_t fewestIndexed = 16;

HeldPart heldPartOf(const PartHeader& header, LogPlace place) {
    return {.time = header.time,
            .offset = place.offset,
            .bodySize = static_cast<std::uint32_t>(header.bodySize) & 0x7fff'ffffU,
            .keyFrame = header.firstKeyFrame.has_value()};
}

/// Each gets the whole time between the parts that were found.
void dateMissingParts(HeldSpan* span) {
    WallTime edge = span->time.from;
    for (HeldPart& part : span->parts) {
        if (part.offset == 0) {
            part.time.from = edge;
        } else {
            edge = part.time.to;
        }
    }
    edge = span->time.to;
    for (HeldPart& part : span->parts | std::views::reverse) {
        if (part.offset == 0) {
            part.time.to = edge;
        } else {
            edge = part.time.from;
        }
    }
}

} // namespace

Result<proto::HeldRecord> ShardStore::parseKey(std::string_view key) {
    proto::HeldRecord record;
    if (!record.ParseFromArray(key.data(), static_cast<int>(key.size()))) {
        return fail(Fault::Corrupt, "a record's key is malformed");
    }
    return record;
}

Result<ShardStore> ShardStore::open(Disk& disk, LogOwner owner) {
    ShardStore store(RecordLog(disk, "held", std::move(owner)));
    CENTIPEDE_CHECK(store.log_.recover(std::bind_front(&ShardStore::recoverRecord, &store),
                                       std::bind_front(&ShardStore::recoverFromIndex, &store)));
    if (const Status removed = removeStrayIndexes(store.log_); !removed) {
        store.refuseWrites(removed.error());
    }
    // Recovery has synced all that it read.
    store.covered_ = store.unindexed_;
    store.noteSynced();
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

bool ShardStore::recoverFromIndex(FileNumber file, std::uint64_t fileBytes) {
    Result<FileIndex> index = readIndex(log_, file, fileBytes);
    if (!index) {
        return false;
    }
    // Which of two copies stands is decided part by part.
    for (FileIndex::Owner& owner : index->owners) {
        for (auto& [id, start, span] : owner.spans) {
            if (HeldRun* run = findRun(owner.camera, id);
                run != nullptr && run->overlaps(span.first, span.last)) {
                span.parts = readPage(log_, span).value_or(std::vector<HeldPart>());
                if (span.parts.empty()) {
                    return false;
                }
            }
        }
    }
    for (FileIndex::Owner& indexed : index->owners) {
        Owner& owner = owners_[indexed.camera];
        owner.bytes += indexed.share.bytes;
        owner.shares[file] = indexed.share;
        owner.certificates.merge(indexed.certificates);
        for (const auto& [id, start, span] : indexed.spans) {
            HeldRun& run = owner.runs.try_emplace(id, start).first->second;
            if (!run.overlaps(span.first, span.last)) {
                run.insert(span);
                continue;
            }
            for (std::size_t at = 0; at < span.parts.size(); ++at) {
                addPart(run, span.piece(span.first + at, std::span(span.parts).subspan(at, 1)));
            }
        }
    }
    noteReceived(file, index->facts);
    if (index->damaged) {
        log_.noteDamaged(file);
    }
    return true;
}

void ShardStore::noteReceived(FileNumber file, LogFacts news) {
    LogFacts& facts = files_[file];
    facts = {std::max(facts.received, news.received), facts.dates || news.dates};
    if (news.dates) {
        for (const FileNumber waiting : std::exchange(undated_, {})) {
            files_[waiting].received = std::max(files_[waiting].received, news.received);
        }
    }
}

void ShardStore::index(const PartHeader& header, const proto::HeldRecord& record, LogPlace place,
                       std::size_t size) {
    Owner& owner = owners_[header.camera];
    owner.bytes += size;
    HeldShare& share = owner.shares[place.file];
    share.bytes += size;
    share.time = {std::min(share.time.from, header.time.from),
                  std::max(share.time.to, header.time.to)};

    const WallTime received{std::chrono::seconds(
        std::clamp<std::int64_t>(record.received(), 0, latestTime.time_since_epoch() / 1s))};
    noteReceived(place.file, {received, !record.undated() && !record.mended()});
    if (record.undated()) {
        undated_.insert(place.file);
    }
    unindexed_.insert(place.file);
    addPart(owner.runs.try_emplace(header.run, header.runStart).first->second,
            {.first = header.sequence,
             .last = header.sequence,
             .time = header.time,
             .file = place.file,
             .index = static_cast<std::uint8_t>(record.index()),
             .shape = HeldSpan::shapeOf(header.code),
             .parts = {heldPartOf(header, place)}});
}

void ShardStore::addPart(HeldRun& run, HeldSpan part) {
    if (run.overlaps(part.first, part.last)) {
        // A part is written again in place of a damaged shard, or of one that another node has. The
        // later write may itself have been torn.
        if (!shardAt({part.file, part.parts.front().offset})) {
            return;
        }
        HeldSpan& earlier = *run.from(part.first);
        earlier.parts = std::vector(partsOf(earlier));
        earlier.page = 0;
        run.erase(part.first);
        // An index leaves out what was replaced, so none is written until this is synced too.
        covered_.clear();
    }
    run.insert(std::move(part));
}

SyncJob ShardStore::takeSyncJob() {
    covered_ = unindexed_;
    std::erase_if(covered_, [this](FileNumber file) { return log_.isWriting(file); });
    return log_.takeSyncJob();
}

void ShardStore::noteSynced() {
    for (const FileNumber file : std::exchange(covered_, {})) {
        if (log_.checkWritable() && !undated_.contains(file) && !littered_.contains(file) &&
            unindexed_.erase(file) > 0) {
            moveToIndex(file);
        }
    }
}

/// If this fails, the file's parts just stay in memory.
void ShardStore::moveToIndex(FileNumber file) {
    FileIndex index{.facts = files_.at(file), .damaged = log_.isDamaged(file)};
    std::vector<HeldSpan*> listed;
    std::size_t parts = 0;
    for (auto& [camera, owner] : owners_) {
        if (!owner.shares.contains(file)) {
            continue;
        }
        index.owners.emplace_back(camera, owner.shares.at(file), owner.certificates);
        for (auto& [id, run] : owner.runs) {
            for (HeldSpan& span : run.spans) {
                if (span.file == file) {
                    index.owners.back().spans.emplace_back(id, run.start, span);
                    listed.push_back(&span);
                    parts += span.size();
                }
            }
        }
    }
    if (parts < fewestIndexed || !writeIndex(log_, file, index)) {
        return;
    }
    lastPage_ = {};
    auto next = listed.begin();
    for (FileIndex::Owner& owner : index.owners) {
        for (FileIndex::Span& written : owner.spans) {
            written.span.parts.shrink_to_fit();
            **next++ = std::move(written.span);
        }
    }
}

const std::vector<HeldPart>& ShardStore::partsOf(HeldSpan& span) {
    if (span.page != 0 && lastPage_.first != LogPlace{span.file, span.page}) {
        if (auto parts = readPage(log_, span)) {
            lastPage_ = {{span.file, span.page}, std::move(*parts)};
        } else {
            relist(span.file);
        }
    }
    return span.page != 0 ? lastPage_.second : span.parts;
}

/// Its index is damaged, so the log itself says where the parts of its spans are.
void ShardStore::relist(FileNumber file) {
    std::set<HeldSpan*> blank;
    for (auto& [camera, owner] : owners_) {
        for (auto& [id, run] : owner.runs) {
            for (HeldSpan& span : run.spans) {
                if (span.file == file && std::exchange(span.page, 0) != 0) {
                    span.parts.assign(span.size(), {});
                    blank.insert(&span);
                }
            }
        }
    }
    std::ignore = log_.scan(file, [&](std::string_view key, LogPlace place, std::size_t) {
        const proto::HeldRecord record = parseKey(key).value_or(proto::HeldRecord());
        const auto header = fromMessage(record.header());
        HeldRun* run = header ? findRun((*header)->camera, (*header)->run) : nullptr;
        if (run != nullptr && run->overlaps((*header)->sequence, (*header)->sequence)) {
            HeldSpan& span = *run->from((*header)->sequence);
            if (blank.contains(&span) && span.index == record.index()) {
                span.parts[static_cast<std::size_t>((*header)->sequence - span.first)] =
                    heldPartOf(**header, place);
            }
        }
    });
    std::ranges::for_each(blank, dateMissingParts);
    unindexed_.insert(file);
}

HeldRun* ShardStore::findRun(const CameraId& camera, const RunId& run) {
    const auto owner = owners_.find(camera);
    if (owner == owners_.end()) {
        return nullptr;
    }
    const auto found = owner->second.runs.find(run);
    return found == owner->second.runs.end() ? nullptr : &found->second;
}

std::optional<ShardStore::Entry> ShardStore::entryFrom(HeldRun& run, Sequence first) {
    const auto span = run.from(first);
    if (span == run.spans.end()) {
        return std::nullopt;
    }
    first = std::max(first, span->first);
    const HeldPart& part = partsOf(*span)[static_cast<std::size_t>(first - span->first)];
    return Entry{.sequence = first, .time = part.time, .place = {span->file, part.offset}};
}

std::pair<Sequence, Sequence> ShardStore::partsAround(HeldRun& run, TimeRange range) {
    const auto start = [](const auto& each) { return each.time.from; };
    const auto end = [](const auto& each) { return each.time.to; };
    std::pair around(run.spans.front().first, run.spans.back().last);
    if (const auto after = std::ranges::upper_bound(run.spans, range.from, {}, start);
        after != run.spans.begin()) {
        const std::vector<HeldPart>& parts = partsOf(*std::prev(after));
        const auto begun = std::ranges::upper_bound(parts, range.from, {}, start) - parts.begin();
        around.first =
            std::prev(after)->first + static_cast<Sequence>(std::max<std::ptrdiff_t>(begun, 1) - 1);
    }
    if (const auto last = std::ranges::lower_bound(run.spans, range.to, {}, end);
        last != run.spans.end()) {
        const std::vector<HeldPart>& parts = partsOf(*last);
        const auto ended = std::ranges::lower_bound(parts, range.to, {}, end) - parts.begin();
        around.second = std::min(last->first + static_cast<Sequence>(ended), last->last);
    }
    return around;
}

} // namespace centipede
