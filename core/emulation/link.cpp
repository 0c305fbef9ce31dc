#include "core/emulation/link.hpp"

#include <deque>

namespace centipede {
namespace {

/// One direction of the link.
class Pipe {
public:
    /// One connection's frames, in order. They are lost if the connection goes first.
    using Lane = std::deque<std::pair<std::size_t, Task>>;

    Pipe(Strand& strand, const LinkConditions& conditions)
        : strand_(strand), conditions_(conditions), timer_(strand) {}

    void push(const std::shared_ptr<Lane>& lane, std::size_t bytes, Task deliver) {
        if (conditions_ == LinkConditions() && turns_.empty() && travelling_.empty()) {
            deliver();
            return;
        }
        if (lane->empty()) {
            turns_.push_back(lane);
        }
        lane->emplace_back(bytes, std::move(deliver));
        wakeAt(freeAt_);
    }

    void wakeAt(SteadyTime time) {
        time = std::max(time, strand_.now());
        if (!timer_.isRunning() || time < wakeTime_) {
            wakeTime_ = time;
            timer_.start(time - strand_.now(), [this] { flow(); });
        }
    }

private:
    struct Travelling {
        SteadyTime due;
        std::weak_ptr<Lane> lane;
        Task deliver;
    };

    void transmitNext(SteadyTime now) {
        const std::shared_ptr<Lane> lane = turns_.front().lock();
        turns_.pop_front();
        if (!lane) {
            return;
        }
        auto [bytes, deliver] = std::move(lane->front());
        lane->pop_front();
        if (!lane->empty()) {
            turns_.push_back(lane);
        }
        const double rate = conditions_.bitsPerSecond;
        const std::chrono::duration<double> takes(rate > 0 ? static_cast<double>(bytes) * 8 / rate
                                                           : 0);
        // A timer that fires a little late must not lower the rate.
        freeAt_ = std::max<SteadyTime>(freeAt_, now - (rate > 0 ? 1ms : 0ms)) +
                  std::chrono::ceil<Duration>(takes);
        travelling_.push_back({freeAt_ + conditions_.delay, lane, std::move(deliver)});
    }

    void flow() {
        if (conditions_.down) {
            return;
        }
        const SteadyTime now = strand_.now();
        while (!turns_.empty() && freeAt_ <= now) {
            transmitNext(now);
        }
        while (!travelling_.empty() && travelling_.front().due <= now) {
            Travelling arrived = std::move(travelling_.front());
            travelling_.pop_front();
            if (!arrived.lane.expired()) {
                arrived.deliver();
            }
        }
        if (!turns_.empty()) {
            wakeAt(freeAt_);
        }
        if (!travelling_.empty()) {
            wakeAt(travelling_.front().due);
        }
    }

    Strand& strand_;
    const LinkConditions& conditions_;
    /// The lanes with something waiting, taken in turn.
    std::deque<std::weak_ptr<Lane>> turns_;
    std::deque<Travelling> travelling_;
    SteadyTime freeAt_;
    SteadyTime wakeTime_;
    Timer timer_;
};

class LinkedConnection final : public Connection {
public:
    LinkedConnection(std::unique_ptr<Connection> real, Pipe& up, Pipe& down)
        : up_(up), down_(down), real_(std::move(real)) {}

    [[nodiscard]] std::string peerHost() const override { return real_->peerHost(); }

    void start(Events events) override {
        const auto shared = std::make_shared<Events>(std::move(events));
        real_->start({.onFrame =
                          [this, shared](std::string frame) {
                              const std::size_t bytes = frame.size();
                              down_.push(incoming_, bytes,
                                         [shared, frame = std::move(frame)]() mutable {
                                             shared->onFrame(std::move(frame));
                                         });
                          },
                      .onClosed =
                          [this, shared](const Error& why) {
                              down_.push(incoming_, 0, [shared, why] { shared->onClosed(why); });
                          }});
    }

    void send(std::string frame) override {
        const std::size_t bytes = frame.size();
        up_.push(outgoing_, bytes,
                 [this, frame = std::move(frame)]() mutable { real_->send(std::move(frame)); });
    }

private:
    Pipe& up_;
    Pipe& down_;
    std::shared_ptr<Pipe::Lane> outgoing_ = std::make_shared<Pipe::Lane>();
    std::shared_ptr<Pipe::Lane> incoming_ = std::make_shared<Pipe::Lane>();
    std::unique_ptr<Connection> real_;
};

class DeadEnd final : public Connection {
public:
    explicit DeadEnd(Strand& strand) : timer_(strand) {}

    void start(Events events) override {
        timer_.start({}, [onClosed = std::move(events.onClosed)] {
            onClosed({Fault::Unavailable, "nothing answers at its address"});
        });
    }

    void send(std::string /*frame*/) override {}

private:
    Timer timer_;
};

class ShapedLink final : public Link {
public:
    ShapedLink(Strand& strand, std::unique_ptr<Transport> real, Directory directory)
        : strand_(strand),
          real_(std::move(real)),
          directory_(std::move(directory)),
          up_(strand, conditions_),
          down_(strand, conditions_) {}

    void setConditions(const LinkConditions& conditions) override {
        conditions_ = conditions;
        up_.wakeAt(strand_.now());
        down_.wakeAt(strand_.now());
    }

    Result<std::unique_ptr<Listener>> listen(const Endpoint& endpoint,
                                             Listener::Events events) override {
        events.onAccepted = [this, onAccepted = std::move(events.onAccepted)](
                                std::unique_ptr<Connection> real, const Certificate& peer) {
            onAccepted(std::make_unique<LinkedConnection>(std::move(real), up_, down_), peer);
        };
        return real_->listen(endpoint, std::move(events));
    }

    Status useCertificate(const Certificate& renewed) override {
        return real_->useCertificate(renewed);
    }

    std::unique_ptr<Connection> dial(const Endpoint& endpoint, const Identity& expected) override {
        if (!directory_(endpoint)) {
            return std::make_unique<DeadEnd>(strand_);
        }
        return std::make_unique<LinkedConnection>(real_->dial(endpoint, expected), up_, down_);
    }

private:
    Strand& strand_;
    std::unique_ptr<Transport> real_;
    Directory directory_;
    LinkConditions conditions_;
    Pipe up_;
    Pipe down_;
};

} // namespace

Status checkLinkConditions(const LinkConditions& conditions) {
    if (conditions.delay < Duration::zero() || conditions.delay > longestLinkDelay) {
        return fail(Fault::BadInput, "a link's delay must be from 0 to {} ms",
                    longestLinkDelay / 1ms);
    }
    if (conditions.bitsPerSecond != 0 && !(conditions.bitsPerSecond >= slowestLinkBitsPerSecond)) {
        return fail(Fault::BadInput, "a link's rate must be at least {} Mbit/s, or 0 for no limit",
                    slowestLinkBitsPerSecond / 1e6);
    }
    return {};
}

std::unique_ptr<Link> Link::over(Strand& strand, std::unique_ptr<Transport> real,
                                 Directory directory) {
    return std::make_unique<ShapedLink>(strand, std::move(real), std::move(directory));
}

} // namespace centipede
