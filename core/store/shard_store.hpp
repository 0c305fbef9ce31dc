// The shards that a node holds for others. Nothing here lets anyone change or remove one. The index
// is in memory, and rebuilt from the log. Owned by one strand.
#pragma once

#include "core/crypto/certificate.hpp"
#include "core/part/part.hpp"
#include "core/store/record_log.hpp"

#include <deque>
#include <map>

namespace centipede {

struct Allowance {
    /// For each owner.
    std::uint64_t quotaBytes = 0;
    /// An owner at its quota makes room by dropping the oldest file, but never one younger than
    /// this; it is refused instead. With zero, nothing is ever dropped.
    Duration keepFor{};
    std::uint64_t fileBytes = 64 * mebibyte;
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
    SyncJob takeSyncJob() { return log_.takeSyncJob(); }
    void refuseWrites(Error why) { log_.refuseWrites(std::move(why)); }

    HeldRuns survey(const CameraId& camera, TimeRange range, std::size_t skip);
    /// From `first` to `last`, stopping early, but after at least one, at `maxBytes`.
    HeldShards fetch(const CameraId& camera, const RunId& run, Sequence first, Sequence last,
                     std::size_t maxBytes);

    [[nodiscard]] std::uint64_t heldBytes() const;

private:
    struct Entry {
        Sequence sequence = 0;
        TimeRange time;
        LogPlace place;
    };
    /// Sorted by sequence, and so by time.
    struct Run : std::deque<Entry> {
        WallTime start;
    };

    struct Owner {
        std::map<RunId, Run> runs;
        std::map<FileNumber, std::uint64_t> bytesIn;
        std::uint64_t bytes = 0;
        std::map<PublicKey, Bytes> certificates;
        /// Each file carries the certificates that its shards need, so it stands alone.
        std::pair<FileNumber, PublicKey> lastCertified;
    };

    explicit ShardStore(RecordLog log) : log_(std::move(log)) {}

    void recoverRecord(std::string_view key, LogPlace place, std::size_t size);
    void index(const PartHeader& header, LogPlace place, std::size_t size, WallTime received);
    Result<bool> holdsAlready(const Shard& shard);
    Status makeRoom(const CameraId& camera, std::size_t size, const Allowance& allowance,
                    WallTime now);
    Status dropOldestFile();
    [[nodiscard]] bool hasDropped() const;
    Result<SignedHeader> headerAt(LogPlace place);
    Result<Shard> shardAt(LogPlace place);
    [[nodiscard]] const Run* findRun(const CameraId& camera, const RunId& run) const;

    RecordLog log_;
    std::map<CameraId, Owner> owners_;
    /// The date of each file's youngest shard.
    std::map<FileNumber, WallTime> received_;
};

} // namespace centipede
