// Reads a site's audit trail and checks it, and adds what only a client knows. The calls wait for
// the coordinator.
#pragma once

#include "core/base/progress.hpp"
#include "core/reader/reader.hpp"

namespace centipede {

struct AuditLine {
    std::uint64_t number = 0;
    WallTime time;
    /// "the coordinator", for what it does by itself.
    std::string who;
    /// "viewed", "exported", "locked", "drilled", "changed" or "acknowledged".
    std::string action;
    std::string text;
    Hash hash{};
};

/// Where a reading has got to, so that the next can go on from there.
struct AuditReading {
    std::uint64_t length = 0;
    Hash head{};
    /// Each place where the trail has been altered.
    std::vector<std::string> findings;
};

/// Gives each entry after `reading`, oldest first, and moves that on.
Status readAudit(const ReaderAccess& access, AuditReading& reading,
                 const std::function<void(AuditLine)>& onLine, const Progress& progress = {});

enum class Deed : std::uint8_t { Export, Drill };

Result<AuditLine> noteInAudit(const ReaderAccess& access, Deed deed, const std::string& text,
                              const std::stop_token& stop = {});

/// With a header row. Text that a spreadsheet would take for a formula gets an apostrophe in front.
std::string auditAsCsv(std::span<const AuditLine> lines);

} // namespace centipede
