// The drive's paths and access lists, as people type and read them. Plain values.
#pragma once

#include "core/fleet/fleet.hpp"
#include "core/proto/drive.pb.h"

#include <span>

namespace centipede::drive {

inline constexpr std::size_t longestName = 255;
inline constexpr std::size_t longestPath = 1024;
inline constexpr std::size_t deepestPath = 32;

/// "/a/b", with or without its slashes at the ends. The top is "/".
Result<std::string> normalPath(std::string_view typed);
/// The same for one name within a folder, which may not lead anywhere else.
Result<std::string> pathIn(std::string_view folder, std::string_view name);
/// These three are for normal paths. The top is its own parent, and has no name.
std::string parentOf(std::string_view path);
std::string leafOf(std::string_view path);
/// What the paths of all that is in the folder begin with.
std::string insideOf(std::string_view folder);

Result<Priority> parseImportance(std::string_view name);
/// From the number that is stored.
Priority importanceOf(std::uint32_t stored);

/// By this entry's own list. Its owner can write.
proto::Access::Level levelIn(const proto::Entry& entry, std::string_view user);

/// Makes a SET_ACCESS of words such as "owner", "everyone", "ana", "ana:rw" and "ana:none".
Result<proto::DriveRequest> accessChangeIn(std::span<const std::string> words);
/// "none", "read" or "write".
std::string_view nameOf(proto::Access::Level level);
/// "only the owner", or "everyone can read, ana can write".
std::string describe(const proto::Access& access);

} // namespace centipede::drive
