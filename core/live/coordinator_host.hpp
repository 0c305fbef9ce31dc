// A live site's coordinator, running in this process until it is destroyed. On a replicated site it
// stands by unless it leads. Its calls wait for its strand.
#pragma once

#include "core/coordinator/coordinator.hpp"
#include "core/live/live_folder.hpp"
#include "core/live/webhook.hpp"
#include "core/net/runtime.hpp"

#include <thread>

namespace centipede {

class Seat;

class CoordinatorHost {
public:
    /// A catalog that is missing or damaged is rebuilt from the nodes; `rebuild` does that in any
    /// case, and gives up the catalog's replicas. Unavailable if another program runs this folder's
    /// coordinator.
    static Result<std::unique_ptr<CoordinatorHost>> start(const LiveFolder& folder,
                                                          bool rebuild = false);

    /// Use `start`.
    CoordinatorHost(LiveFolder folder, Descriptor lock);
    CoordinatorHost(const CoordinatorHost&) = delete;
    CoordinatorHost& operator=(const CoordinatorHost&) = delete;
    ~CoordinatorHost();

private:
    Status run(const LiveSite& site, bool rebuild);
    Status startCoordinator(Catalog& catalog, CoordinatorSettings settings);
    void stopCoordinator(bool saving);
    void tend(const std::stop_token& stop);
    void noteDirectory();

    LiveFolder folder_;
    Descriptor lock_;
    Webhook webhook_;
    std::unique_ptr<Catalog> catalog_;
    Runtime runtime_{1};
    Member member_;
    /// Only the strand touches these.
    std::unique_ptr<Coordinator> coordinator_;
    std::optional<Timer> timer_;
    std::map<CameraId, Endpoint> noted_;
    std::unique_ptr<Seat> seat_;
    std::stop_source closing_;
    std::jthread tending_;
    std::jthread campaigning_;
};

} // namespace centipede
