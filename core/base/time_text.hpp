// Times as people and scripts write them.
#pragma once

#include "core/base/result.hpp"
#include "core/base/time.hpp"

#include <string>
#include <string_view>

namespace centipede {

/// ISO 8601 in UTC, to the millisecond: 2026-03-01T09:30:00.250Z.
std::string formatTime(WallTime time);

/// Reads `2026-03-01T09:30`, with optional seconds, fraction and zone (`Z` or `+01:00`), or Unix
/// seconds. Without a zone it is local time, and is refused where daylight saving makes it
/// ambiguous or skips it.
Result<WallTime> parseTime(std::string_view text);

} // namespace centipede
