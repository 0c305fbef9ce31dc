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
      catalog_(std::move(catalog)),
      settings_(std::move(settings)),
      transport_(std::make_unique<KeptPort>(std::move(member.transport))) {}

Result<std::unique_ptr<EmulatedCoordinator>>
EmulatedCoordinator::start(Runtime& runtime, const Credentials& credentials,
                           std::unique_ptr<Catalog> catalog, CoordinatorSettings settings,
                           std::optional<Credentials> founder) {
    CENTIPEDE_TRY(Member member, runtime.join(credentials));
    auto made = std::make_unique<EmulatedCoordinator>(std::move(member), std::move(catalog),
                                                      std::move(settings));
    made->founder_ = std::move(founder);
    Result<Endpoint> port;
    runOn(made->strand_, [&] {
        port = made->transport_->listen(made->settings_.listenOn, {})
                   .transform([](const auto& listener) { return listener->endpoint(); });
    });
    CENTIPEDE_TRY(made->endpoint_, port);
    CENTIPEDE_CHECK(made->setRunning(true));
    return made;
}

EmulatedCoordinator::~EmulatedCoordinator() {
    std::ignore = setRunning(false);
    runOn(strand_, [this] { transport_.reset(); });
}

Coordinator* EmulatedCoordinator::serving() const {
    return seated_ ? seated_->serving() : coordinator_.get();
}

Status EmulatedCoordinator::takeSeat() {
    CENTIPEDE_TRY(auto seated, SeatedCoordinator::start({.strand = strand_,
                                                         .transport = *transport_,
                                                         .own = *catalog_,
                                                         .settings = settings_,
                                                         .address = endpoint_,
                                                         .founder = *founder_}));
    runOn(strand_, [&] { seated_ = std::move(seated); });
    return {};
}

Status EmulatedCoordinator::setRunning(bool running) {
    Status started;
    bool unseated = false;
    std::unique_ptr<SeatedCoordinator> leaving;
    runOn(strand_, [&] {
        unseated = founder_ && !seated_;
        if (running && !founder_ && !coordinator_) {
            started = Coordinator::start(strand_, *transport_, *catalog_, settings_)
                          .transform([this](auto made) { coordinator_ = std::move(made); });
        } else if (!running) {
            lastHealth_ = serving() != nullptr ? serving()->health() : lastHealth_;
            coordinator_.reset();
            leaving = std::move(seated_);
        }
    });
    if (leaving) {
        leaving->cutPower();
    }
    return running && unseated ? takeSeat() : started;
}

bool EmulatedCoordinator::isServing() const {
    bool serves = false;
    runOn(strand_, [&] { serves = serving() != nullptr; });
    return serves;
}

SiteHealth EmulatedCoordinator::health() const {
    SiteHealth health;
    runOn(strand_, [&] {
        health = serving() != nullptr ? serving()->health() : lastHealth_;
        // One that has a seat can be deposed at any time.
        if (seated_) {
            lastHealth_ = health;
        }
    });
    health.cameras.resize(std::max(health.cameras.size(), settings_.fleet.size()));
    return health;
}

Status EmulatedCoordinator::save() {
    Status saved;
    runOn(strand_, [&] { saved = serving() != nullptr ? serving()->save() : Status(); });
    return saved;
}

} // namespace centipede
