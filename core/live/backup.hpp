// A live site's keys and catalog in one file, sealed to its reading key. It holds no footage.
#pragma once

#include "core/live/live_folder.hpp"

namespace centipede {

/// Needs no passphrase, and the coordinator may be running.
Status writeBackup(const LiveFolder& folder, const Path& file);

/// Into a new folder. The passphrase is the site's, as it was when the backup was made.
Status restoreBackup(const Path& file, const LiveFolder& folder, std::string_view passphrase);
/// The same as the home of a further coordinator, at that address. The site must be replicated.
Status restoreAsStandby(const Path& file, const LiveFolder& folder, std::string_view passphrase,
                        std::string_view address, std::string_view listen = {});

} // namespace centipede
