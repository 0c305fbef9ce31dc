// Puts files into the drive: each as a claim on the stored copy if there is one, and else anew.
#pragma once

#include "core/base/progress.hpp"
#include "core/coding/code.hpp"
#include "core/drive/client.hpp"
#include "core/fleet/fleet.hpp"

namespace centipede::drive {

struct PutOrder {
    Path file;
    std::string path;
    Priority importance = Priority::Routine;
    /// If the site does.
    bool deduplicate = true;
    /// A folder to make first, as the person's own, if it can be.
    std::string newFolder;
};

struct PutOutcome {
    std::string path;
    std::uint32_t version = 0;
    std::uint64_t bytes = 0;
    Code code;
    /// That have it on their disks.
    std::size_t holders = 0;
    /// It was stored already, and took no more room.
    bool deduplicated = false;
    /// It was this path's latest version already.
    bool unchanged = false;
    /// Why deduplication was tried, and could not be done. Empty otherwise.
    std::string dedupProblem;
    std::vector<std::string> warnings;
};

/// One for a file, or for each file in a folder. With a slash at its end, `path` is the folder to
/// put it in.
Result<std::vector<PutOrder>> ordersToPut(const Path& local, std::string_view path,
                                          Priority importance);

/// On return it is on enough holders' disks, and in the catalog.
Result<PutOutcome> putFile(Client& client, PutOrder order, const Progress& progress = {});

/// A sentence or two, with its warnings.
std::string describe(const PutOutcome& outcome);

} // namespace centipede::drive
