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
    EmulatedCoordinator(Member member, std::unique_ptr<Catalog> catalog)
        : member_(std::move(member)), catalog_(std::move(catalog)) {}
    EmulatedCoordinator(const EmulatedCoordinator&) = delete;
    EmulatedCoordinator& operator=(const EmulatedCoordinator&) = delete;
    ~EmulatedCoordinator();

    [[nodiscard]] Endpoint endpoint() const { return coordinator_->endpoint(); }
    [[nodiscard]] SiteHealth health() const;
    Status save();

private:
    Member member_;
    std::unique_ptr<Catalog> catalog_;
    std::unique_ptr<Coordinator> coordinator_;
};

} // namespace centipede
