#include "core/simulation/fake_network.hpp"

namespace centipede {

class FakeNetwork::End final : public Connection {
public:
    using Inbox = std::shared_ptr<Events>;

    End(FakeNetwork& network, Identity self, Inbox mine, const Inbox& theirs)
        : network_(network), self_(std::move(self)), mine_(std::move(mine)), theirs_(theirs) {}
    End(const End&) = delete;
    End& operator=(const End&) = delete;

    ~End() override {
        tell([](const Events& events) {
            events.onClosed({Fault::Unavailable, "the peer is gone"});
        });
    }

    void start(Events events) override { *mine_ = std::move(events); }

    void send(std::string frame) override {
        if (network_.tamper) {
            network_.tamper(self_, frame);
        }
        tell([frame = std::move(frame)](const Events& events) { events.onFrame(frame); });
    }

private:
    void tell(std::function<void(const Events&)> what) {
        network_.strand_.postAfter(1ms, [theirs = theirs_, what = std::move(what)] {
            if (const Inbox inbox = theirs.lock(); inbox && inbox->onFrame) {
                what(*inbox);
            }
        });
    }

    FakeNetwork& network_;
    Identity self_;
    Inbox mine_;
    std::weak_ptr<Events> theirs_;
};

class FakeNetwork::Door final : public Listener {
public:
    Door(FakeNetwork& network, Endpoint at, Identity owner, Events events)
        : owner(std::move(owner)),
          events(std::move(events)),
          network_(network),
          at_(std::move(at)) {
        network_.doors_[at_] = this;
    }
    Door(const Door&) = delete;
    Door& operator=(const Door&) = delete;
    ~Door() override { network_.doors_.erase(at_); }

    [[nodiscard]] Endpoint endpoint() const override { return at_; }

    Identity owner;
    Events events;

private:
    FakeNetwork& network_;
    Endpoint at_;
};

class FakeNetwork::Member final : public Transport {
public:
    Member(FakeNetwork& network, Certificate certificate)
        : network_(network), certificate_(std::move(certificate)) {}

    Result<std::unique_ptr<Listener>> listen(const Endpoint& endpoint,
                                             Listener::Events events) override {
        const Endpoint at{endpoint.host, endpoint.port != 0 ? endpoint.port : ++network_.lastPort_};
        return std::make_unique<Door>(network_, at, certificate_.identity(), std::move(events));
    }

    std::unique_ptr<Connection> dial(const Endpoint& endpoint, const Identity& expected) override {
        const auto near = std::make_shared<Connection::Events>();
        const auto far = std::make_shared<Connection::Events>();
        network_.strand_.post(
            [&network = network_, endpoint, expected, peer = certificate_,
             accepted = std::make_unique<End>(network_, expected, far, near)]() mutable {
                const auto door = network.doors_.find(endpoint);
                if (door != network.doors_.end() && door->second->owner == expected) {
                    door->second->events.onAccepted(std::move(accepted), peer);
                }
            });
        return std::make_unique<End>(network_, certificate_.identity(), near, far);
    }

private:
    FakeNetwork& network_;
    Certificate certificate_;
};

std::unique_ptr<Transport> FakeNetwork::join(const Certificate& certificate) {
    return std::make_unique<Member>(*this, certificate);
}

} // namespace centipede
