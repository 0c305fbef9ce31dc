// A whole site in this process: the production coordinator and nodes, on loopback. Any thread may
// call it, and calls wait until they are done.
#pragma once

#include "core/coordinator/coordinator.hpp"
#include "core/emulation/emulated_node.hpp"
#include "core/site/site_folder.hpp"

namespace centipede {

inline constexpr std::size_t maxEmulatedCameras = 2000;

/// How many this machine can be trusted to run in real time, by its cores and its limit on open
/// files.
std::size_t comfortableCameras();

/// What a node says that it has room for, for each slot, where nothing is ever dropped.
inline constexpr double boundlessBytes = 1e14;

/// The site itself if it has no more. Otherwise cameras drawn from it at random, under a name that
/// says so.
SiteConfig drawCameras(SiteConfig config, std::size_t most);

struct EmulationOptions {
    /// Unset: the nodes only serve what they hold, and the catalog may be missing.
    std::optional<Pace> pace = Pace::RealTime;
    LinkConditions links;
    /// The holders mend their shards from the start, and not only once a check is asked for. Among
    /// nodes that share one machine, their comparing is dear.
    bool heals = false;
    Policy policy{.replaceAfter = 24h, .settleFor = 8s};
    /// The cameras share a few generated streets, as a large fleet's always do.
    bool sharedScenes = false;
    /// `setExtraBitrate` can be used.
    bool paddable = false;
    /// With 3, 5 or 7, the catalog moves to etcd on so many nodes, and there are three
    /// coordinators. It is for a site that heals, and that is not opened again.
    std::size_t replicas = 0;
};

struct EmulatedCamera {
    /// Its store is gone, or its node could not start from it.
    bool destroyed = false;
    std::optional<WallTime> destroyedAt;
    /// Why its node could not start, if that is the reason.
    std::string fault;
    LinkConditions link;
    bool diskFull = false;
};

struct SiteSnapshot {
    SiteHealth health;
    /// In fleet order.
    std::vector<EmulatedCamera> cameras;
};

struct Delivery {
    /// Parts that some holder lacks: it is destroyed, or would not take them.
    std::size_t incompleteParts = 0;
};

class EmulatedSite {
public:
    /// Checks that the plan is possible and the video readable before it writes anything.
    static Status create(const SiteFolder& folder, const SiteConfig& config,
                         const Progress& progress = {});

    /// Starts the nodes whose store exists, and returns when the coordinator has heard from them.
    /// Unavailable if the site is open elsewhere.
    static Result<std::unique_ptr<EmulatedSite>>
    open(const SiteFolder& folder, const EmulationOptions& options, const Progress& progress = {});

    /// Without `close` first, this is a power cut for the whole site.
    virtual ~EmulatedSite() = default;

    [[nodiscard]] virtual const SiteFolder& folder() const = 0;
    [[nodiscard]] virtual const SiteConfig& config() const = 0;
    [[nodiscard]] virtual const ReaderAccess& access() const = 0;
    [[nodiscard]] virtual SiteSnapshot snapshot() const = 0;
    /// Nothing for a destroyed camera.
    [[nodiscard]] virtual std::optional<NodeStatus> nodeStatus(std::size_t camera) const = 0;

    /// Stops the cameras at once, and moves their stores out of reach.
    virtual Status destroy(const std::vector<std::size_t>& cameras) = 0;
    /// Brings every destroyed camera back with its store, or with a new one if that was deleted.
    virtual Status restore() = 0;
    virtual Status setLink(std::size_t camera, const LinkConditions& conditions) = 0;
    virtual Status setDiskFull(std::size_t camera, bool full) = 0;
    /// Damages some of the shards that it holds. False if it has none.
    virtual Result<bool> corrupt(std::size_t camera, std::uint64_t seed) = 0;
    /// All of them, but that those at these addresses are stopped.
    virtual Status setCoordinatorsRunning(bool running, const std::set<Endpoint>& stopped) = 0;
    Status setCoordinatorRunning(bool running) { return setCoordinatorsRunning(running, {}); }
    /// For every camera.
    virtual void setExtraBitrate(double bitsPerSecond) = 0;

    /// For Pace::Once: waits until every camera's video is on all its surviving holders' disks.
    virtual Result<Delivery> waitUntilStored(const Progress& progress = {}) = 0;
    /// Ends recording, gives the last shards a moment to arrive, and saves the catalog. What has
    /// not arrived stays in the spools, and is sent when the site is next opened.
    virtual Status close() = 0;
};

/// A way to read a site, whether or not another program has it open.
struct SiteReading {
    SiteConfig config;
    ReaderAccess access;
    /// Set if the nodes had to be started for this.
    std::unique_ptr<EmulatedSite> hosted;
};

Result<SiteReading> openForReading(const SiteFolder& folder, const Progress& progress = {});

} // namespace centipede
