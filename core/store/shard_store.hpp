// The shards that a node holds for others. Nothing here lets anyone change or remove one. The index
// is in memory, and rebuilt from the log. Owned by one strand.
#pragma once

#include "core/crypto/certificate.hpp"
#include "core/part/part.hpp"
#include "core/store/record_log.hpp"

#include <deque>
#include <map>

namespace centipede {

namespace proto {
class HeldRecord;
class Sketched;
} // namespace proto

struct Allowance {
    /// For each owner.
    std::uint64_t quotaBytes = 0;
    /// An owner at its quota makes room by dropping the oldest file, but never one younger than
    /// this; it is refused instead. With zero, nothing is ever dropped.
    Duration keepFor{};
    std::uint64_t fileBytes = 64 * mebibyte;
    /// For all owners together. At this, or when the disk is full, the oldest file goes whatever
    /// its age. Zero: a full disk refuses instead.
    std::uint64_t capacityBytes = 0;
    /// The time that is given may be too early, so nothing may be aged by it.
    bool undated = false;
};

/// For each camera, the times whose footage is never dropped.
using Locks = std::map<CameraId, std::vector<TimeRange>>;

/// Consecutive parts of which a node holds the same shard.
struct HeldStretch {
    RunId run{};
    Sequence first = 0;
    Sequence last = 0;
    std::size_t index = 0;
    Code code;

    bool operator==(const HeldStretch&) const = default;
};

struct HeldRuns {
    /// For each run, the parts at the two ends of the time asked for.
    std::vector<SignedHeader> headers;
    std::vector<Bytes> certificates;
    /// Zero when there are no more runs.
    std::size_t nextSkip = 0;
    WallTime keptSince;
    /// When the oldest run held began, whatever time was asked for.
    std::optional<WallTime> oldestRun;
};

struct HeldShards {
    std::vector<Shard> shards;
    /// There are no more before this.
    Sequence next = 0;
    std::size_t damaged = 0;
};

class ShardStore {
public:
    static constexpr std::size_t runsPerSurvey = 256;

    static Result<ShardStore> open(Disk& disk, LogOwner owner);

    /// The shard must be checked already. Storing it twice is harmless. BadInput means that it
    /// will never be taken: it contradicts what is held, or is too old. It is durable after the
    /// next sync job.
    Status put(const Shard& shard, const Certificate& signer, const Allowance& allowance,
               WallTime now, Duration age = {});
    /// The same for a shard that was rebuilt, in place of any other of its part. It drops nothing
    /// for room: Refused means that there is none.
    Status mend(const Shard& shard, const Certificate& signer, const Allowance& allowance,
                WallTime now);
    SyncJob takeSyncJob() { return log_.takeSyncJob(); }
    void refuseWrites(Error why) { log_.refuseWrites(std::move(why)); }

    HeldRuns survey(const CameraId& camera, TimeRange range, std::size_t skip);
    /// From `first` to `last`, stopping early, but after at least one, at `maxBytes`.
    HeldShards fetch(const CameraId& camera, const RunId& run, Sequence first, Sequence last,
                     std::size_t maxBytes);

    /// The parts that end within the time, or over a minute after it, or are under a lock.
    [[nodiscard]] std::vector<HeldStretch> list(const CameraId& camera, TimeRange range) const;
    void sketch(const CameraId& camera, TimeRange window, std::size_t steps,
                proto::Sketched& sketch) const;
    [[nodiscard]] std::vector<Bytes> certificatesOf(const CameraId& camera) const;

    /// A lock keeps every file that has any of its footage.
    void setLocks(Locks locks) { locks_ = std::move(locks); }
    /// Drops each file in which everything is older than that.
    Status expire(WallTime now, Duration age);
    /// Reads on from where it left off, round and round, and notes what is damaged.
    void scrub(std::uint64_t bytes);

    [[nodiscard]] std::uint64_t heldBytes() const;
    [[nodiscard]] std::map<CameraId, std::uint64_t> bytesByOwner() const;
    /// What was received before this may have been dropped.
    [[nodiscard]] WallTime keptSince() const;
    /// The date of its youngest shard.
    [[nodiscard]] WallTime lastReceived() const;
    [[nodiscard]] Status checkWritable() const { return log_.checkWritable(); }
    [[nodiscard]] Disk& disk() const { return log_.disk(); }
    /// Since it was opened.
    [[nodiscard]] std::size_t damagedShards() const { return damagedShards_; }
    [[nodiscard]] std::size_t timesFull() const { return timesFull_; }

private:
    struct Entry {
        Sequence sequence = 0;
        TimeRange time;
        LogPlace place;
        std::uint8_t index = 0;
        std::uint8_t n = 0;
        std::uint8_t k = 0;
        /// It stays in the index, so that readers hear of it, but is not listed.
        bool damaged = false;
        std::uint32_t bodySize : 31 = 0;
        bool keyFrame : 1 = false;
    };
    /// Sorted by sequence, and so by time.
    struct Run : std::deque<Entry> {
        WallTime start;
    };

    /// One owner's footage in one file.
    struct Share {
        std::uint64_t bytes = 0;
        TimeRange time{latestTime, earliestTime};
    };

    struct Owner {
        std::map<RunId, Run> runs;
        std::map<FileNumber, Share> shares;
        std::uint64_t bytes = 0;
        std::map<PublicKey, Bytes> certificates;
        /// Each file carries the certificates that its shards need, so it stands alone.
        std::array<std::pair<FileNumber, PublicKey>, 2> lastCertified{};
    };

    explicit ShardStore(RecordLog log) : log_(std::move(log)) {}

    void recoverRecord(std::string_view key, LogPlace place, std::size_t size);
    void index(const PartHeader& header, const proto::HeldRecord& record, LogPlace place,
               std::size_t size);
    Status write(const Shard& shard, const Certificate& signer, const Allowance& allowance,
                 const proto::HeldRecord& record);
    Result<bool> holdsAlready(const Shard& shard);
    Status makeRoom(const CameraId& camera, std::size_t size, const Allowance& allowance,
                    WallTime now);
    /// Of those under no lock, the one whose youngest shard is oldest.
    [[nodiscard]] std::optional<FileNumber> oldestFile() const;
    [[nodiscard]] bool isLocked(const CameraId& camera, TimeRange time) const;
    [[nodiscard]] bool isLocked(FileNumber file) const;
    Status dropFile(FileNumber file);
    Result<Shard> checkedShard(Entry& entry);
    [[nodiscard]] bool hasDropped() const;
    Result<SignedHeader> headerAt(LogPlace place);
    Result<Shard> shardAt(LogPlace place);
    static void sketchRun(const RunId& id, const Run& run, TimeRange window,
                          proto::Sketched& sketch, const std::function<void(const Entry&)>& each);
    Run* findRun(const CameraId& camera, const RunId& run);

    RecordLog log_;
    std::map<CameraId, Owner> owners_;
    /// The date of each file's youngest shard.
    std::map<FileNumber, WallTime> received_;
    /// Files that wait for a shard that comes when the time is known.
    std::set<FileNumber> undated_;
    Locks locks_;
    WallTime filesBegan_;
    /// The next part to scrub.
    std::tuple<CameraId, RunId, Sequence> scrubbed_;
    std::size_t damagedShards_ = 0;
    std::size_t timesFull_ = 0;
};

} // namespace centipede
