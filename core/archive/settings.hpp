// A site's archiving as people type and read it.
#pragma once

#include "core/base/result.hpp"
#include "core/proto/catalog.pb.h"

#include <vector>

namespace centipede {

inline constexpr int mostArchives = 16;

/// For a site that has had no archive.
proto::Archiving usualArchiving();
/// Each name with its value.
std::vector<std::pair<std::string, std::string>> settingsOf(const proto::Archiving& archiving);
Status editSetting(proto::Archiving& archiving, std::string_view name, std::string_view text);

} // namespace centipede
