// The index of one finished log file, in a file beside it. It only saves reading the log, so it is
// never synced, and one that is missing or damaged costs only time. docs/formats.md describes it.
#pragma once

#include "core/crypto/keys.hpp"
#include "core/store/held_run.hpp"

namespace centipede {

/// One camera's footage in one file.
struct HeldShare {
    std::uint64_t bytes = 0;
    TimeRange time{latestTime, earliestTime};
};

struct LogFacts {
    /// The date of its youngest shard.
    WallTime received;
    /// One of its shards came from a camera while the time was known.
    bool dates = false;
};

struct FileIndex {
    struct Span {
        RunId run{};
        WallTime runStart;
        HeldSpan span;
    };
    struct Owner {
        CameraId camera;
        HeldShare share;
        std::map<PublicKey, Bytes> certificates;
        std::vector<Span> spans;
    };

    LogFacts facts;
    bool damaged = false;
    std::vector<Owner> owners;
};

/// Its spans must have their parts, and are left with pages in place of them.
Status writeIndex(RecordLog& log, FileNumber file, FileIndex& index);
/// Fails unless it was written for this log, and for the file at that size.
Result<FileIndex> readIndex(const RecordLog& log, FileNumber file, std::uint64_t fileBytes);
Result<std::vector<HeldPart>> readPage(const RecordLog& log, const HeldSpan& span);
Status removeIndex(const RecordLog& log, FileNumber file);
/// Those whose log file is gone, since its number may be used again.
Status removeStrayIndexes(const RecordLog& log);

} // namespace centipede
