// A live site's state and settings, in the words that the console and the command line share.
#pragma once

#include "core/base/result.hpp"
#include "core/geo/geo.hpp"
#include "core/proto/control.pb.h"

#include <optional>

namespace centipede {

/// "recording", "storing", "silent", "retiring" and so on.
std::string_view stateOf(const proto::Overview::Node& node);
std::string nameOf(proto::Rank rank);
Result<proto::Rank> parseRank(std::string_view name);
bool isReader(const proto::User& user);
/// The smallest of the cameras'. Nothing if some footage is out of reach, or there is none.
std::optional<double> safeRadiusOf(const proto::Overview& overview);

/// "LAT,LON".
Result<GeoPoint> parsePosition(std::string_view text);

/// Sets a camera's priority, its own code, or both. The code "site", or none, is the site's.
Result<proto::Command> commandToProtect(const std::string& camera,
                                        const std::optional<std::string>& priority,
                                        const std::optional<std::string>& code);

/// Each setting's name, and its value as `editSetting` takes it.
std::vector<std::pair<std::string, std::string>> settingsOf(const proto::Overview& overview);
/// Makes `command` a CONFIGURE that changes this setting too. Its policy must be the site's.
Status editSetting(proto::Command& command, std::string_view name, std::string_view text);

} // namespace centipede
