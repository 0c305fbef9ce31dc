// A plan kept as one file: the cameras, the request, the schedule and the saved drills.
#pragma once

#include "core/planning/planner.hpp"
#include "core/site/site_config.hpp"

namespace centipede {

inline constexpr std::string_view planFileSuffix = ".centipede";

/// Judged by its first bytes.
bool isPlanFile(const Path& path);
/// By its content alone.
bool hasPlanMark(const Path& path);
Result<SiteConfig> readPlanFile(const Path& path);
/// It can hold the streams' passwords, so only its owner may read it.
Status writePlanFile(const Path& path, const SiteConfig& config);

/// The config's own schedule, mended if it breaks the request's limits, or else a new one.
Result<Plan> planOf(const SiteConfig& config, const Progress& progress = {});

} // namespace centipede
