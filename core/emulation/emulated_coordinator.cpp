#include "core/emulation/emulated_coordinator.hpp"

namespace centipede {

Result<std::unique_ptr<EmulatedCoordinator>>
EmulatedCoordinator::start(Runtime& runtime, const Credentials& credentials,
                           std::unique_ptr<Catalog> catalog, CoordinatorSettings settings) {
    CENTIPEDE_TRY(Member member, runtime.join(credentials));
    auto made = std::make_unique<EmulatedCoordinator>(std::move(member), std::move(catalog));
    Status started;
    runOn(*made->member_.strand, [&] {
        started = Coordinator::start(*made->member_.strand, *made->member_.transport,
                                     *made->catalog_, std::move(settings))
                      .transform([&](std::unique_ptr<Coordinator> coordinator) {
                          made->coordinator_ = std::move(coordinator);
                      });
    });
    CENTIPEDE_CHECK(started);
    return made;
}

EmulatedCoordinator::~EmulatedCoordinator() {
    runOn(*member_.strand, [this] { coordinator_.reset(); });
}

SiteHealth EmulatedCoordinator::health() const {
    SiteHealth health;
    runOn(*member_.strand, [&] { health = coordinator_->health(); });
    return health;
}

Status EmulatedCoordinator::save() {
    Status saved;
    runOn(*member_.strand, [&] { saved = coordinator_->save(); });
    return saved;
}

} // namespace centipede
