#include "core/node/link_meter.hpp"

#include "core/proto/wire.pb.h"

namespace centipede {
namespace {

/// A link of 0.15 Mbit/s still carries it within a request's time limit.
constexpr std::size_t probeBytes = 128 * kibibyte;
constexpr Duration betweenProbes = 5min;

} // namespace

LinkMeter::LinkMeter(Strand& strand, Transport& transport)
    : strand_(strand), transport_(transport), timer_(strand) {}

void LinkMeter::setPeers(std::vector<Peer> peers) {
    peers_ = std::move(peers);
    if (!requester_ && (!timer_.isRunning() || rates_.empty())) {
        timer_.start({}, [this] { measureNext(); });
    }
}

void LinkMeter::measureNext() {
    if (peers_.empty()) {
        return;
    }
    const auto& [who, address] = peers_[turn_++ % peers_.size()];
    requester_ = std::make_unique<Requester>(strand_, transport_.dial(address, who),
                                             [this](const Error&) { rest(); });
    // The first waits for the handshake, and the second times the way there and back.
    probe(0, [this, name = who.name](Duration) {
        probe(0, [this, name](Duration trip) {
            probe(probeBytes, [this, name, trip](Duration laden) {
                rates_[name] = 8.0 * probeBytes / toSeconds(std::max<Duration>(laden - trip, 1ms));
                rest();
            });
        });
    });
}

void LinkMeter::probe(std::size_t bytes, std::function<void(Duration)> timed) {
    proto::Frame frame;
    frame.mutable_probe()->mutable_padding()->resize(bytes);
    requester_->ask(frame, [this, timed = std::move(timed), began = strand_.now()](proto::Frame&) {
        timed(strand_.now() - began);
    });
}

void LinkMeter::rest() {
    requester_.reset();
    std::erase_if(rates_, [this](const auto& rate) {
        return std::ranges::none_of(
            peers_, [&](const Peer& peer) { return peer.first.name == rate.first; });
    });
    timer_.start(betweenProbes, [this] { measureNext(); });
}

std::optional<double> LinkMeter::bitsPerSecond() const {
    std::optional<double> best;
    for (const auto& [name, rate] : rates_) {
        best = std::max(rate, best.value_or(0));
    }
    return best;
}

} // namespace centipede
