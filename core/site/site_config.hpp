// What a site is, as its site.json says. A plain value.
#pragma once

#include "core/base/files.hpp"
#include "core/base/time.hpp"
#include "core/fleet/fleet.hpp"
#include "core/planning/attack.hpp"

namespace centipede {

struct SiteConfig {
    std::string name;
    /// The built-in sample that it was made from, if any.
    std::string sample;
    Fleet fleet;
    PlanRequest plan;
    Duration partLength = 500ms;
    /// Holders keep footage at least this long, and drop older footage when they need the room.
    /// Zero keeps everything.
    Duration keepFor{};
    /// What every camera records. Empty: each gets a generated street scene.
    Path video;
    /// The holders to start with. Empty: the planner chooses them.
    Schedule schedule;
    std::vector<SavedDrill> drills;

    bool operator==(const SiteConfig&) const = default;
};

inline constexpr int siteVersion = 1;
inline constexpr Duration shortestPart = 50ms;
inline constexpr Duration longestPart = 10s;
/// The default for a site that records in real time, so that one left running cannot fill the disk.
inline constexpr Duration emulationKeep = 5min;
inline constexpr Duration longestKeep = std::chrono::days(3650);

inline constexpr std::size_t maxSavedDrills = 200;

/// In place of any drill of that name.
Status saveDrill(SiteConfig& config, SavedDrill drill);

Status checkSiteConfig(const SiteConfig& config);
Result<std::string> formatSiteConfig(const SiteConfig& config);
Result<SiteConfig> parseSiteConfig(std::string_view text);

} // namespace centipede
