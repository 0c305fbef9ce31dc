// The shards that a node holds for others. No camera can change or remove one. Its
// memory grows with its files, and not with their shards. Owned by one strand.
#pragma once

#include "core/crypto/certificate.hpp"
#include "core/part/part.hpp"
#include "core/store/index_file.hpp"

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
    SyncJob takeSyncJob();
    /// Call when the last job that was taken has succeeded. Finished files then get their indexes.
    void noteSynced();
    void refuseWrites(Error why) { log_.refuseWrites(std::move(why)); }

    HeldRuns survey(const CameraId& camera, TimeRange range, std::size_t skip);
    /// From `first` to `last`, stopping early, but after at least one, at `maxBytes`.
    HeldShards fetch(const CameraId& camera, const RunId& run, Sequence first, Sequence last,
                     std::size_t maxBytes);

    /// The parts that end within the time, or over a minute after it, or are under a lock.
    [[nodiscard]] std::vector<HeldStretch> list(const CameraId& camera, TimeRange range);
    void sketch(const CameraId& camera, TimeRange window, std::size_t steps,
                proto::Sketched& sketch);
    [[nodiscard]] std::vector<Bytes> certificatesOf(const CameraId& camera) const;

    /// A lock keeps every file that has any of its footage.
    void setLocks(Locks locks) { locks_ = std::move(locks); }
    /// Drops each file in which everything is older than that.
    Status expire(WallTime now, Duration age);
    /// Reads on from where it left off, round and round, and notes what is damaged.
    void scrub(std::uint64_t bytes);

    /// These four are for case files, which go when they are deleted, and not with age.
    /// Of each part in turn, as far as they can be read. No data is.
    void visitHeaders(const CameraId& camera, const RunId& run,
                      const std::function<void(const SignedHeader&)>& visit);
    /// Until its files are dropped, it is back whenever the store is opened.
    void forget(const CameraId& camera, const RunId& run);
    /// Copies all else out of one file that has forgotten shards, if there is one. Drop that file
    /// once the next sync job has succeeded.
    Result<std::optional<FileNumber>> salvage(const Certificate& signer, std::uint64_t fileBytes);
    Status dropFile(FileNumber file);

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
    using Tally = std::function<void(TimeRange time, double bytes, bool keyFrame)>;

    struct Entry {
        Sequence sequence = 0;
        TimeRange time;
        LogPlace place;
    };

    struct Owner {
        std::map<RunId, HeldRun> runs;
        std::map<FileNumber, HeldShare> shares;
        std::uint64_t bytes = 0;
        std::map<PublicKey, Bytes> certificates;
        /// Each file carries the certificates that its shards need, so it stands alone.
        std::array<std::pair<FileNumber, PublicKey>, 2> lastCertified{};
    };

    explicit ShardStore(RecordLog log) : log_(std::move(log)) {}

    static Result<proto::HeldRecord> parseKey(std::string_view key);
    void recoverRecord(std::string_view key, LogPlace place, std::size_t size);
    bool recoverFromIndex(FileNumber file, std::uint64_t fileBytes);
    void index(const PartHeader& header, const proto::HeldRecord& record, LogPlace place,
               std::size_t size);
    void noteReceived(FileNumber file, LogFacts news);
    void addPart(HeldRun& run, HeldSpan part);
    void moveToIndex(FileNumber file);
    /// Valid until the next call.
    const std::vector<HeldPart>& partsOf(HeldSpan& span);
    void relist(FileNumber file);
    HeldRun* findRun(const CameraId& camera, const RunId& run);
    /// That part, or the next that is held.
    std::optional<Entry> entryFrom(HeldRun& run, Sequence first);
    /// The last to start by the range's start and the first to end by its end, or the run's own.
    std::pair<Sequence, Sequence> partsAround(HeldRun& run, TimeRange range);

    Status write(const Shard& shard, const Certificate& signer, const Allowance& allowance,
                 const proto::HeldRecord& record);
    Result<bool> holdsAlready(const Shard& shard);
    Status makeRoom(const CameraId& camera, std::size_t size, const Allowance& allowance,
                    WallTime now);
    /// Of those under no lock, the one whose youngest shard is oldest.
    [[nodiscard]] std::optional<FileNumber> oldestFile() const;
    [[nodiscard]] bool isLocked(const CameraId& camera, TimeRange time) const;
    [[nodiscard]] bool isWithinALock(const CameraId& camera, TimeRange time) const;
    [[nodiscard]] bool isLocked(FileNumber file) const;
    Result<Shard> checkedShard(HeldRun& run, const Entry& entry);
    [[nodiscard]] bool hasDropped() const;
    Result<SignedHeader> headerAt(LogPlace place);
    Result<Shard> shardAt(LogPlace place);
    void sketchRun(const RunId& id, HeldRun& run, TimeRange window, bool coarsely,
                   proto::Sketched& sketch, const Tally& tally);

    RecordLog log_;
    std::map<CameraId, Owner> owners_;
    std::map<FileNumber, LogFacts> files_;
    /// Files whose parts are listed in memory, and those of them that the last sync job finishes.
    std::set<FileNumber> unindexed_;
    std::set<FileNumber> covered_;
    std::pair<LogPlace, std::vector<HeldPart>> lastPage_;
    /// Files that wait for a shard that comes when the time is known.
    std::set<FileNumber> undated_;
    /// Files with forgotten shards. They get no index, which would hide that.
    std::set<FileNumber> littered_;
    FileNumber lastSalvaged_ = 0;
    Locks locks_;
    WallTime filesBegan_;
    /// The next part to scrub.
    std::tuple<CameraId, RunId, Sequence> scrubbed_;
    std::size_t damagedShards_ = 0;
    std::size_t timesFull_ = 0;
};

} // namespace centipede
