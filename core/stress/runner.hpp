// Runs a scenario in real time, and waits for the end. Any thread may call it.
#pragma once

#include "core/emulation/emulated_site.hpp"
#include "core/stress/outcome.hpp"

namespace centipede::stress {

/// What a live site can be asked to bear.
inline constexpr double longestLiveS = 600;
inline constexpr std::size_t mostLiveReaders = 32;
inline constexpr std::size_t mostLiveTestNodes = 16;

struct Vehicle {
    GeoPoint position;
    double carriedBytes = 0;
};

/// A test as it stands, once a second.
struct Moment {
    Sample sample;
    std::vector<Disc> struck;
    std::vector<Disc> cutOff;
    std::vector<Vehicle> vehicles;
    /// From camera to holder: the flaky links that are down.
    std::vector<std::pair<std::size_t, std::size_t>> downLinks;
};

struct Watcher {
    Progress progress;
    /// Called from the working thread. May be empty.
    std::function<void(const Moment&)> onMoment;
};

/// Makes and opens a site like this one in a new folder, for a test to ruin.
Result<std::unique_ptr<EmulatedSite>> openCopyFor(const Scenario& scenario, SiteConfig config,
                                                  const SiteFolder& folder,
                                                  const Progress& progress = {});
Result<Outcome> runOnCopy(const Scenario& scenario, EmulatedSite& site,
                          const Watcher& watcher = {});

/// The harmless steps alone. Fails if there are none, or they ask for too much.
Result<Scenario> harmlessPartOf(const Scenario& scenario);
/// It speaks only to the coordinator and the nodes that it names.
Result<Outcome> runOnLiveSite(const Scenario& scenario, const ReaderAccess& access,
                              const Watcher& watcher = {});

} // namespace centipede::stress
