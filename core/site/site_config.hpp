// What a site is, as its site.json says. A plain value.
#pragma once

#include "core/base/files.hpp"
#include "core/base/time.hpp"
#include "core/fleet/fleet.hpp"
#include "core/planning/attack.hpp"

namespace centipede {

/// In the emulator, what each node of a delay circle meets on its way to and from the others.
struct CircleLink {
    /// One way. A frame between two circles waits for both.
    Duration delay = 15ms;
    /// In each direction. Zero is no limit.
    double bitsPerSecond = 0;

    bool operator==(const CircleLink&) const = default;
};

/// By circle. The name "*" stands for every other.
using CircleLinks = std::map<std::string, CircleLink>;

/// From "NAME=MS" or "NAME=MS,MBIT", several with semicolons between them.
Result<CircleLinks> parseCircleLinks(std::string_view text);
std::string formatCircleLinks(const CircleLinks& links);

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
    CircleLinks circleLinks;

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

/// From text as `parseCircleLinks` takes it. Each circle must be one of the fleet's.
Status addCircleLinks(SiteConfig& config, std::string_view text);

Status checkSiteConfig(const SiteConfig& config);
Result<std::string> formatSiteConfig(const SiteConfig& config);
Result<SiteConfig> parseSiteConfig(std::string_view text);

} // namespace centipede
