// A site's keys, split by Shamir's scheme so that any t of n custodians can restore them, and fewer
// learn nothing.
#pragma once

#include "core/live/live_folder.hpp"

namespace centipede {

/// Writes one file for each custodian into a new or empty folder, and returns them.
Result<std::vector<Path>> writeRecoveryKit(const LiveFolder& folder, std::string_view passphrase,
                                           std::size_t threshold, std::size_t custodians,
                                           const Path& output);

/// Makes the site again in a new folder, with a new passphrase.
Status restoreFromKit(const std::vector<Path>& shares, const LiveFolder& folder,
                      std::string_view passphrase);

} // namespace centipede
