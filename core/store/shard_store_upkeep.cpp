// The part of a ShardStore that drops what is old, and looks for what is damaged.

#include "core/store/shard_store.hpp"

#include "core/base/text.hpp"

namespace centipede {

bool ShardStore::isLocked(const CameraId& camera, TimeRange time) const {
    const auto locks = locks_.find(camera);
    return locks != locks_.end() && std::ranges::any_of(locks->second, [&](const TimeRange& lock) {
               return lock.from <= time.to && time.from <= lock.to;
           });
}

bool ShardStore::isWithinALock(const CameraId& camera, TimeRange time) const {
    const auto locks = locks_.find(camera);
    return locks != locks_.end() && std::ranges::any_of(locks->second, [&](const TimeRange& lock) {
               return lock.from <= time.from && time.to <= lock.to;
           });
}

bool ShardStore::isLocked(FileNumber file) const {
    return std::ranges::any_of(locks_, [&](const auto& lock) {
        const auto owner = owners_.find(lock.first);
        return owner != owners_.end() && owner->second.shares.contains(file) &&
               isLocked(lock.first, owner->second.shares.at(file).time);
    });
}

std::optional<FileNumber> ShardStore::oldestFile() const {
    std::optional<std::pair<WallTime, FileNumber>> oldest;
    for (const auto& [file, facts] : files_) {
        if ((!oldest || facts.received < oldest->first) && !isLocked(file)) {
            oldest = {facts.received, file};
        }
    }
    return oldest.transform([](const auto& found) { return found.second; });
}

Status ShardStore::dropFile(FileNumber file) {
    CENTIPEDE_CHECK(log_.drop(file));
    std::ignore = removeIndex(log_, file);
    files_.erase(file);
    unindexed_.erase(file);
    undated_.erase(file);
    littered_.erase(file);
    for (auto& [camera, owner] : owners_) {
        const auto share = owner.shares.extract(file);
        if (!share) {
            continue;
        }
        owner.bytes -= share.mapped().bytes;
        for (auto& [id, run] : owner.runs) {
            run.eraseFile(file);
        }
        std::erase_if(owner.runs, [](const auto& each) { return each.second.spans.empty(); });
    }
    return {};
}

void ShardStore::forget(const CameraId& camera, const RunId& run) {
    if (const HeldRun* held = findRun(camera, run)) {
        for (const HeldSpan& span : held->spans) {
            littered_.insert(span.file);
        }
        owners_[camera].runs.erase(run);
    }
}

Result<std::optional<FileNumber>> ShardStore::salvage(const Certificate& signer,
                                                      std::uint64_t fileBytes) {
    if (littered_.empty()) {
        return std::nullopt;
    }
    // In turn, so that on a full disk one that cannot be copied holds up no other.
    const auto next = littered_.upper_bound(lastSalvaged_);
    const FileNumber file = lastSalvaged_ = *(next == littered_.end() ? littered_.begin() : next);
    if (log_.isWriting(file)) {
        log_.closeFiles();
    }
    std::vector<LogPlace> living;
    for (auto& [camera, owner] : owners_) {
        for (auto& [id, run] : owner.runs) {
            for (HeldSpan& span : run.spans) {
                for (const HeldPart& part :
                     span.file == file ? partsOf(span) : std::vector<HeldPart>()) {
                    living.push_back({file, part.offset});
                }
            }
        }
    }
    for (const LogPlace place : living) {
        const Result<Shard> shard = shardAt(place);
        if (shard || shard.error().fault != Fault::Corrupt) {
            CENTIPEDE_CHECK(shard.and_then([&](const Shard& intact) {
                return mend(intact, signer, {.fileBytes = fileBytes}, earliestTime);
            }));
        } else {
            ++damagedShards_;
        }
    }
    return file;
}

Status ShardStore::makeRoom(const CameraId& camera, std::size_t size, const Allowance& allowance,
                            WallTime now) {
    const Owner& owner = owners_[camera];
    // Footage under a lock is the site's wish, and is not held against the camera, up to a
    // second quota. A thief could date any amount inside a lock.
    const auto isOverQuota = [&] {
        std::uint64_t bytes = owner.bytes + size;
        for (auto share = owner.shares.begin();
             bytes > allowance.quotaBytes && !locks_.empty() && share != owner.shares.end();
             ++share) {
            bytes -= share->second.time.to < now - allowance.keepFor && isLocked(share->first)
                         ? share->second.bytes
                         : 0;
        }
        return bytes > allowance.quotaBytes || owner.bytes + size > 2 * allowance.quotaBytes;
    };
    while (isOverQuota()) {
        const std::optional<FileNumber> oldest = oldestFile();
        if (size > allowance.quotaBytes || allowance.keepFor == Duration::zero() || !oldest ||
            now - files_.at(*oldest).received < allowance.keepFor) {
            return fail(Fault::Refused, "camera {} has used its quota of {} KiB here",
                        quote(camera.text()), allowance.quotaBytes / kibibyte);
        }
        CENTIPEDE_CHECK(dropFile(*oldest));
    }
    while (allowance.capacityBytes > 0 && heldBytes() + size > allowance.capacityBytes) {
        const std::optional<FileNumber> oldest = oldestFile();
        if (!oldest) {
            return fail(Fault::Io, "its storage is full of locked footage");
        }
        CENTIPEDE_CHECK(dropFile(*oldest));
    }
    return {};
}

Status ShardStore::expire(WallTime now, Duration age) {
    // A file that fills slowly would keep its first shards for too long.
    if (now - filesBegan_ > age / 16) {
        log_.closeFiles();
        filesBegan_ = now;
    }
    for (auto next = files_.begin(); next != files_.end();) {
        const auto [file, facts] = *next++;
        if (now - facts.received > age && !undated_.contains(file) && !isLocked(file)) {
            CENTIPEDE_CHECK(dropFile(file));
        }
    }
    return {};
}

/// Files are numbered from one, so a number that is missing was dropped.
bool ShardStore::hasDropped() const {
    return !files_.empty() && *log_.files().rbegin() > log_.files().size();
}

WallTime ShardStore::lastReceived() const {
    WallTime last = earliestTime;
    for (const auto& [file, facts] : files_) {
        last = std::max(last, facts.received);
    }
    return last;
}

WallTime ShardStore::keptSince() const {
    const std::optional<FileNumber> oldest = hasDropped() ? oldestFile() : std::nullopt;
    return oldest ? files_.at(*oldest).received : earliestTime;
}

void ShardStore::scrub(std::uint64_t bytes) {
    const auto [camera, runId, sequence] = std::exchange(scrubbed_, {});
    std::uint64_t read = 0;
    for (auto owner = owners_.lower_bound(camera); owner != owners_.end(); ++owner) {
        const bool sameOwner = owner->first == camera;
        auto& runs = owner->second.runs;
        for (auto run = runs.lower_bound(sameOwner ? runId : RunId()); run != runs.end(); ++run) {
            const Sequence first = sameOwner && run->first == runId ? sequence : 0;
            for (auto at = entryFrom(run->second, first); at;
                 at = entryFrom(run->second, at->sequence + 1)) {
                if (read >= bytes) {
                    scrubbed_ = {owner->first, run->first, at->sequence};
                    return;
                }
                const Result<Shard> shard = checkedShard(run->second, *at);
                read += shard ? shard->data.size() + shard->header.encoded().size() : kibibyte;
            }
        }
    }
}

} // namespace centipede
