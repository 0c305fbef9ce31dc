// The production coordinator, hosted in this process on loopback. Its methods wait for its strand,
// so they are called from outside the runtime.
#pragma once

#include "core/coordinator/coordinator.hpp"
#include "core/net/runtime.hpp"

namespace centipede {

class EmulatedCoordinator {
public:
    static Result<std::unique_ptr<EmulatedCoordinator>> start(Runtime& runtime,
                                                              const Credentials& credentials,
                                                              std::unique_ptr<Catalog> catalog,
                                                              CoordinatorSettings settings);

    /// Use `start`.
    EmulatedCoordinator(Member member, std::unique_ptr<Catalog> catalog,
                        CoordinatorSettings settings);
    EmulatedCoordinator(const EmulatedCoordinator&) = delete;
    EmulatedCoordinator& operator=(const EmulatedCoordinator&) = delete;
    ~EmulatedCoordinator();

    [[nodiscard]] const Endpoint& endpoint() const { return endpoint_; }
    /// While it is stopped, as it last stood.
    [[nodiscard]] SiteHealth health() const;
    Status save();
    /// Stopping is a power cut. It starts again from its catalog, at the same address.
    Status setRunning(bool running);

private:
    Strand& strand_;
    Endpoint endpoint_;
    /// Only the strand touches the rest.
    std::unique_ptr<Transport> transport_;
    std::unique_ptr<Catalog> catalog_;
    CoordinatorSettings settings_;
    std::unique_ptr<Coordinator> coordinator_;
    SiteHealth lastHealth_;
};

} // namespace centipede
