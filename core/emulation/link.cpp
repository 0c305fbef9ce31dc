#include "core/emulation/link.hpp"

#include <deque>

#include "core/crypto/primitives.hpp"
#include "core/proto/wire.pb.h"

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
        if (!conditions_.down && conditions_.delay == Duration::zero() &&
            conditions_.bitsPerSecond == 0 && turns_.empty() && travelling_.empty()) {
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

std::string forged(const std::string& bytes) {
    proto::Frame frame;
    if (!frame.ParseFromString(bytes)) {
        return bytes;
    }
    if (!frame.combined().data().empty()) {
        frame.mutable_combined()->mutable_data()->at(0) ^= 1;
        return frame.SerializeAsString();
    }
    if (!frame.has_fetched()) {
        return bytes;
    }
    for (proto::Shard& shard : *frame.mutable_fetched()->mutable_shards()) {
        shard.mutable_data()->at(0) ^= 1;
    }
    return frame.SerializeAsString();
}

/// What a link's connections share.
struct Wires {
    Wires(Strand& own, CircleEdge ownEdge) : strand(own), edge(std::move(ownEdge)) {}

    Strand& strand;
    LinkConditions conditions;
    Pipe up{strand, conditions};
    Pipe down{strand, conditions};
    CircleEdge edge;
    Pipe outward{strand, edge.crossing};
    Pipe inward{strand, edge.crossing};

    [[nodiscard]] bool isCutOffFrom(const Identity& peer) const {
        const auto& island = conditions.island;
        return peer.role == Role::Node ? (island && !island->contains(peer.name)) ||
                                             !conditions.availability.isUp(peer.name, strand.now())
                                       : island != nullptr;
    }
};

class LinkedConnection final : public Connection {
public:
    LinkedConnection(std::unique_ptr<Connection> real, Wires& wires, Identity peer)
        : wires_(wires), peer_(std::move(peer)), retry_(wires.strand), real_(std::move(real)) {}

    [[nodiscard]] std::string peerHost() const override { return real_->peerHost(); }
    [[nodiscard]] SegmentCounts segments() const override { return real_->segments(); }

    void start(Events events) override {
        const auto shared = std::make_shared<Events>(std::move(events));
        real_->start({.onFrame =
                          [this, shared](std::string frame) {
                              const std::size_t bytes = frame.size();
                              pass(wires_.down, incoming_, bytes,
                                   [shared, frame = std::move(frame)]() mutable {
                                       shared->onFrame(std::move(frame));
                                   });
                          },
                      .onClosed =
                          [this, shared](const Error& why) {
                              pass(wires_.down, incoming_, 0,
                                   [shared, why] { shared->onClosed(why); });
                          }});
    }

    void send(std::string frame) override {
        const std::size_t bytes = frame.size();
        pass(wires_.up, outgoing_, bytes,
             [this, frame = wires_.conditions.forges ? forged(frame) : std::move(frame)]() mutable {
                 real_->send(std::move(frame));
             });
    }

private:
    [[nodiscard]] std::shared_ptr<Pipe::Lane> laneIfFar() const {
        const auto& near = wires_.edge.members;
        return near && peer_.role == Role::Node && !near->contains(peer_.name)
                   ? std::make_shared<Pipe::Lane>()
                   : nullptr;
    }

    [[nodiscard]] bool isCutOff() const { return wires_.isCutOffFrom(peer_); }

    void pass(Pipe& pipe, const std::shared_ptr<Pipe::Lane>& lane, std::size_t bytes,
              Task deliver) {
        if (outward_) {
            const bool out = lane == outgoing_;
            deliver = [&beyond = out ? wires_.outward : wires_.inward,
                       &farLane = out ? outward_ : inward_, bytes,
                       last = std::move(deliver)]() mutable {
                beyond.push(farLane, bytes, std::move(last));
            };
        }
        if (held_.empty() && !isCutOff()) {
            pipe.push(lane, bytes, std::move(deliver));
            return;
        }
        held_.emplace_back([&pipe, &lane, bytes, deliver = std::move(deliver)]() mutable {
            pipe.push(lane, bytes, std::move(deliver));
        });
        if (!retry_.isRunning()) {
            retry_.start({}, [this] { release(); });
        }
    }

    /// One at a time, since a delivery may destroy this.
    void release() {
        if (isCutOff() || held_.size() > 1) {
            retry_.start(isCutOff() ? 100ms : 0ms, [this] { release(); });
        }
        if (!isCutOff()) {
            Task next = std::move(held_.front());
            held_.pop_front();
            next();
        }
    }

    Wires& wires_;
    Identity peer_;
    std::shared_ptr<Pipe::Lane> outgoing_ = std::make_shared<Pipe::Lane>();
    std::shared_ptr<Pipe::Lane> incoming_ = std::make_shared<Pipe::Lane>();
    std::shared_ptr<Pipe::Lane> outward_ = laneIfFar();
    std::shared_ptr<Pipe::Lane> inward_ = laneIfFar();
    std::deque<Task> held_;
    Timer retry_;
    std::unique_ptr<Connection> real_;
};

class DeadEnd final : public Connection {
public:
    DeadEnd(Strand& strand, Duration after) : timer_(strand), after_(after) {}

    void start(Events events) override {
        timer_.start(after_, [onClosed = std::move(events.onClosed)] {
            onClosed({Fault::Unavailable, "nothing answers at its address"});
        });
    }

    void send(std::string /*frame*/) override {}

private:
    Timer timer_;
    Duration after_;
};

class ShapedLink final : public Link {
public:
    ShapedLink(Strand& strand, std::unique_ptr<Transport> real, Directory directory,
               CircleEdge edge)
        : real_(std::move(real)),
          directory_(std::move(directory)),
          wires_(strand, std::move(edge)) {}

    void setConditions(const LinkConditions& conditions) override {
        wires_.conditions = conditions;
        wires_.up.wakeAt(wires_.strand.now());
        wires_.down.wakeAt(wires_.strand.now());
    }

    Result<std::unique_ptr<Listener>> listen(const Endpoint& endpoint,
                                             Listener::Events events) override {
        events.onAccepted = [this, onAccepted = std::move(events.onAccepted)](
                                std::unique_ptr<Connection> real, const Certificate& peer) {
            onAccepted(std::make_unique<LinkedConnection>(std::move(real), wires_, peer.identity()),
                       peer);
        };
        return real_->listen(endpoint, std::move(events));
    }

    Status useCertificate(const Certificate& renewed) override {
        return real_->useCertificate(renewed);
    }

    std::unique_ptr<Connection> dial(const Endpoint& endpoint, const Identity& expected) override {
        if (!directory_(endpoint)) {
            return std::make_unique<DeadEnd>(wires_.strand, Duration());
        }
        // A real handshake, which could not have happened, would only cost this machine time.
        if (wires_.isCutOffFrom(expected)) {
            return std::make_unique<DeadEnd>(wires_.strand, 1s);
        }
        return std::make_unique<LinkedConnection>(real_->dial(endpoint, expected), wires_,
                                                  expected);
    }

private:
    std::unique_ptr<Transport> real_;
    Directory directory_;
    Wires wires_;
};

} // namespace

bool Availability::isUp(const std::string& other, SteadyTime now) const {
    if (share >= 1) {
        return true;
    }
    const auto [first, second] = std::minmax(self, other);
    SeededRandom pair(seed ^
                      loadBigEndian32(sha256({asBytes(first), asBytes("\n"), asBytes(second)})));
    // So that they do not all change at once.
    const Duration offset = fromSeconds(pair.unit() * toSeconds(spell));
    return SeededRandom(pair.next() ^ SeededRandom(static_cast<std::uint64_t>(
                                                       (now.time_since_epoch() + offset) / spell))
                                          .next())
        .chance(share);
}

Status checkLinkConditions(const LinkConditions& conditions) {
    if (std::isnan(conditions.availability.share) || conditions.availability.share <= 0 ||
        conditions.availability.share > 1 || conditions.availability.spell < 1s) {
        return fail(
            Fault::BadInput,
            "a link's availability must be over 0 and at most 1, in spells of a second or more");
    }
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
                                 Directory directory, CircleEdge edge) {
    return std::make_unique<ShapedLink>(strand, std::move(real), std::move(directory),
                                        std::move(edge));
}

} // namespace centipede
