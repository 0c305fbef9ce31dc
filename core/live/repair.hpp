// Has every holder check its shards and rebuild what is missing, now, and waits for that.
#pragma once

#include "core/base/progress.hpp"
#include "core/live/client.hpp"

#include <set>

namespace centipede {

struct RepairOutcome {
    struct Loss {
        std::string camera;
        /// Unset where too few holders are left even to count them.
        std::optional<std::uint64_t> parts;
    };

    std::uint64_t rebuiltShards = 0;
    std::uint64_t bytesRead = 0;
    std::uint64_t bytesWritten = 0;
    /// Of those read, the ones that went from one delay circle to another.
    std::uint64_t bytesCrossed = 0;
    /// The nodes that others say have sent them forged data in the last hour.
    std::set<std::string> liars;
    std::vector<Loss> lost;
    /// Cameras that were still short of shards when the work stalled, and why, if that is known.
    std::vector<std::string> unfinished;
    std::string problem;
    /// Stored case files with too few holders in reach, and whether the rest were still being
    /// mended.
    std::size_t lostCaseFiles = 0;
    bool caseFilesUnfinished = false;
    /// How many more holders the least protected footage can lose, of that which is not lost.
    std::optional<int> fewestSpare;
};

Result<RepairOutcome> repairSite(SiteClient& client, const Progress& progress);

/// Waits while the coordinator gathers its catalog from the nodes.
Result<proto::Overview> awaitCatalog(SiteClient& client, const Progress& progress);

} // namespace centipede
