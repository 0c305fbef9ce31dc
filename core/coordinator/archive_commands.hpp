// An administrator's commands about the archives.
#pragma once

#include "core/coordinator/roster.hpp"

namespace centipede {

/// The charter with that id among the archives. A node that has another job is refused.
Result<proto::Charter> withArchive(const Roster& roster, const std::string& id);
/// Gives the words to answer with.
Result<std::string> changeArchiving(Roster& roster, const proto::Command& command);

} // namespace centipede
