#include "core/emulation/emulated_coordinator.hpp"

namespace centipede {
namespace {

/// Keeps its port between listeners, since among so many connections another would soon take it.
class KeptPort final : public Transport {
public:
    explicit KeptPort(std::unique_ptr<Transport> real) : real_(std::move(real)) {}

    Result<std::unique_ptr<Listener>> listen(const Endpoint& endpoint,
                                             Listener::Events events) override {
        if (!port_) {
            const auto onAccepted = [this](std::unique_ptr<Connection> connection,
                                           const Certificate& peer) {
                if (const auto tenant = tenant_.lock()) {
                    tenant->onAccepted(std::move(connection), peer);
                }
            };
            const auto onRefused = [this](const Error& why) {
                if (const auto tenant = tenant_.lock()) {
                    tenant->onRefused(why);
                }
            };
            CENTIPEDE_TRY(port_, real_->listen(endpoint, {onAccepted, onRefused}));
        }
        auto lease = std::make_unique<Lease>(port_->endpoint(), std::move(events));
        tenant_ = lease->events;
        return lease;
    }

    std::unique_ptr<Connection> dial(const Endpoint& endpoint, const Identity& expected) override {
        return real_->dial(endpoint, expected);
    }

private:
    struct Lease final : Listener {
        Lease(Endpoint at, Events told)
            : address(std::move(at)), events(std::make_shared<Events>(std::move(told))) {}
        [[nodiscard]] Endpoint endpoint() const override { return address; }

        Endpoint address;
        std::shared_ptr<Events> events;
    };

    std::unique_ptr<Transport> real_;
    std::weak_ptr<Listener::Events> tenant_;
    std::unique_ptr<Listener> port_;
};

} // namespace

EmulatedCoordinator::EmulatedCoordinator(Member member, std::unique_ptr<Catalog> catalog,
                                         CoordinatorSettings settings)
    : strand_(*member.strand),
      transport_(std::make_unique<KeptPort>(std::move(member.transport))),
      catalog_(std::move(catalog)),
      settings_(std::move(settings)) {}

Result<std::unique_ptr<EmulatedCoordinator>>
EmulatedCoordinator::start(Runtime& runtime, const Credentials& credentials,
                           std::unique_ptr<Catalog> catalog, CoordinatorSettings settings) {
    CENTIPEDE_TRY(Member member, runtime.join(credentials));
    auto made = std::make_unique<EmulatedCoordinator>(std::move(member), std::move(catalog),
                                                      std::move(settings));
    CENTIPEDE_CHECK(made->setRunning(true));
    made->endpoint_ = made->coordinator_->endpoint();
    return made;
}

EmulatedCoordinator::~EmulatedCoordinator() {
    runOn(strand_, [this] {
        coordinator_.reset();
        transport_.reset();
    });
}

Status EmulatedCoordinator::setRunning(bool running) {
    Status started;
    runOn(strand_, [&] {
        if (running && !coordinator_) {
            started = Coordinator::start(strand_, *transport_, *catalog_, settings_)
                          .transform([this](auto made) { coordinator_ = std::move(made); });
        } else if (!running && coordinator_) {
            lastHealth_ = std::exchange(coordinator_, nullptr)->health();
        }
    });
    return started;
}

SiteHealth EmulatedCoordinator::health() const {
    SiteHealth health;
    runOn(strand_, [&] { health = coordinator_ ? coordinator_->health() : lastHealth_; });
    return health;
}

Status EmulatedCoordinator::save() {
    Status saved;
    runOn(strand_, [&] { saved = coordinator_ ? coordinator_->save() : Status(); });
    return saved;
}

} // namespace centipede
