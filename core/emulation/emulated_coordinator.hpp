// The production coordinator, hosted in this process on loopback. Its methods wait for its strand,
// so they are called from outside the runtime.
#pragma once

#include "core/live/seated_coordinator.hpp"
#include "core/net/runtime.hpp"

namespace centipede {

class EmulatedCoordinator {
public:
    /// With a founder it has a seat, so its catalog can be replicated.
    static Result<std::unique_ptr<EmulatedCoordinator>>
    start(Runtime& runtime, const Credentials& credentials, std::unique_ptr<Catalog> catalog,
          CoordinatorSettings settings, std::optional<Credentials> founder = {});

    /// Use `start`.
    EmulatedCoordinator(Member member, std::unique_ptr<Catalog> catalog,
                        CoordinatorSettings settings);
    EmulatedCoordinator(const EmulatedCoordinator&) = delete;
    EmulatedCoordinator& operator=(const EmulatedCoordinator&) = delete;
    ~EmulatedCoordinator();

    [[nodiscard]] const Endpoint& endpoint() const { return endpoint_; }
    [[nodiscard]] bool isServing() const;
    /// While it does not serve, as it last stood.
    [[nodiscard]] SiteHealth health() const;
    Status save();
    /// Stopping is a power cut. It starts again from its catalog, at the same address.
    Status setRunning(bool running);

private:
    /// On the strand. Null while it is stopped or stands by.
    [[nodiscard]] Coordinator* serving() const;
    Status takeSeat();

    Strand& strand_;
    Endpoint endpoint_;
    std::optional<Credentials> founder_;
    std::unique_ptr<Catalog> catalog_;
    CoordinatorSettings settings_;
    /// Only the strand touches the rest.
    std::unique_ptr<Transport> transport_;
    /// It has one of these two while it runs.
    std::unique_ptr<Coordinator> coordinator_;
    std::unique_ptr<SeatedCoordinator> seated_;
    mutable SiteHealth lastHealth_;
};

} // namespace centipede
