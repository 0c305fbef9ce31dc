// Folders on this computer whose new and changed files go into the drive. Nothing is ever removed
// from the drive for them. The list is kept in the person's own folder.
#pragma once

#include "core/drive/put.hpp"

namespace centipede::drive {

inline constexpr int mostWatched = 32;

struct Watched {
    Path folder;
    std::string path;
    Priority importance = Priority::Routine;
};

Result<std::vector<Watched>> watchedBy(const Persona& persona);
/// In place of any watch on the same folder.
Status startWatching(const Persona& persona, Watched watched);
Status stopWatching(const Persona& persona, const Path& folder);

struct Sweep {
    std::vector<PutOutcome> put;
    /// Those files are tried again the next time.
    std::vector<std::string> problems;
};

/// Puts each file that has changed since it was last put, and has then rested for `rest`.
Result<Sweep> sweepWatched(Client& client, Duration rest, const Progress& progress = {});

} // namespace centipede::drive
