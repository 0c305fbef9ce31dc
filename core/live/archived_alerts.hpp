// Reads the alerts back from a site's archives, with no coordinator.
#pragma once

#include "core/proto/catalog.pb.h"
#include "core/reader/reader.hpp"

namespace centipede {

/// Oldest first. It asks every node in the directory, and fails if no archive answers.
Result<std::vector<proto::Alert>> readArchivedAlerts(const ReaderAccess& access,
                                                     const std::stop_token& stop = {});

} // namespace centipede
