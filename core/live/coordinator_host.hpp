// A live site's coordinator, running in this process until it is destroyed. On a replicated site it
// stands by unless it leads. Its calls wait for its strand.
#pragma once

#include "core/live/live_folder.hpp"
#include "core/live/seated_coordinator.hpp"
#include "core/live/webhook.hpp"
#include "core/net/runtime.hpp"

namespace centipede {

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
    void noteDirectory();

    LiveFolder folder_;
    Descriptor lock_;
    Webhook webhook_;
    std::unique_ptr<Catalog> catalog_;
    Runtime runtime_{1};
    Member member_;
    std::unique_ptr<SeatedCoordinator> seated_;
    /// Only the strand touches these.
    std::optional<Timer> timer_;
    std::map<CameraId, Endpoint> noted_;
};

} // namespace centipede
