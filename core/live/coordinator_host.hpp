// A live site's coordinator, running in this process until it is destroyed. Its calls wait for its
// strand.
#pragma once

#include "core/coordinator/coordinator.hpp"
#include "core/live/live_folder.hpp"
#include "core/live/webhook.hpp"
#include "core/net/runtime.hpp"

namespace centipede {

class CoordinatorHost {
public:
    /// A catalog that is missing or damaged is rebuilt from the nodes; `rebuild` does that in any
    /// case. Unavailable if another program runs this site's coordinator.
    static Result<std::unique_ptr<CoordinatorHost>> start(const LiveFolder& folder,
                                                          bool rebuild = false);

    /// Use `start`.
    CoordinatorHost(LiveFolder folder, Descriptor lock)
        : folder_(std::move(folder)), lock_(std::move(lock)) {}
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
    /// Only the strand touches these.
    std::unique_ptr<Coordinator> coordinator_;
    std::optional<Timer> timer_;
    std::map<CameraId, Endpoint> noted_;
};

} // namespace centipede
