// Gets a file back from its holders, checking every byte. Memory does not grow with the file.
#pragma once

#include "core/base/progress.hpp"
#include "core/drive/client.hpp"

namespace centipede::drive {

struct GetOrder {
    /// A normal one.
    std::string path;
    /// Zero is the latest.
    std::uint32_t version = 0;
    /// It is only to be looked at, as the audit trail then says.
    bool viewing = false;
};

struct GetOutcome {
    std::uint32_t version = 0;
    std::uint64_t bytes = 0;
    /// They gave a shard or a key share that is not the file's, and were read around.
    std::set<std::string> liars;
};

/// `take` gets each block in turn, once it has passed its check. It takes the reading key.
Result<GetOutcome> readContent(Client& client, const GetOrder& order,
                               const std::function<Status(ByteView)>& take,
                               const Progress& progress = {});

/// `output` is replaced only once all of the file is there.
Result<GetOutcome> getFile(Client& client, const GetOrder& order, const Path& output,
                           const Progress& progress = {});

/// One for a file, or for each file in a folder, with where it goes. It makes the folders on the
/// way. A file goes into `output` if that is a folder.
Result<std::vector<std::pair<GetOrder, Path>>> ordersToGet(Client& client, const GetOrder& order,
                                                           const Path& output);

} // namespace centipede::drive
