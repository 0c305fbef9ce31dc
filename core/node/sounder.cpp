#include "core/node/sounder.hpp"

#include "core/planning/circles.hpp"
#include "core/proto/wire.pb.h"

namespace centipede {
namespace {

/// The first waits for the handshake, and any may wait behind a burst of shards, so they are spread
/// over more than one.
constexpr int probesOfANode = 6;
constexpr Duration betweenTrips = 30ms;

} // namespace

Sounder::Sounder(Strand& strand, Transport& transport, std::function<void(Trips)> onDone)
    : strand_(strand), transport_(transport), onDone_(std::move(onDone)), timer_(strand) {}

void Sounder::add(const CameraId& node, const Endpoint& address) {
    if (waiting_.size() < 2 * mostSounded) {
        waiting_.emplace_back(node, address);
    }
    if (!requester_ && !timer_.isRunning()) {
        timer_.start({}, [this] { soundNext(); });
    }
}

void Sounder::soundNext() {
    const auto& [node, address] = waiting_.front();
    requester_ =
        std::make_unique<Requester>(strand_, transport_.dial(address, {Role::Node, node.text()}),
                                    [this](const Error&) { finish(); });
    probe(probesOfANode);
}

void Sounder::probe(int left) {
    proto::Frame frame;
    frame.mutable_probe();
    requester_->ask(frame, [this, left, began = strand_.now()](proto::Frame&) {
        const Duration took = strand_.now() - began;
        Duration& shortest = trips_.try_emplace(waiting_.front().first, took).first->second;
        shortest = std::min(shortest, took);
        if (left > 1 && shortest >= circleThreshold / 2) {
            timer_.start(betweenTrips, [this, left] { probe(left - 1); });
        } else {
            finish();
        }
    });
}

void Sounder::finish() {
    requester_.reset();
    timer_.cancel();
    waiting_.pop_front();
    if (waiting_.empty()) {
        onDone_(std::exchange(trips_, {}));
    } else {
        timer_.start(betweenTrips, [this] { soundNext(); });
    }
}

} // namespace centipede
