#include "core/node/recorder.hpp"

namespace centipede {
namespace {

/// What a packet's times and flags add to a part, at most.
constexpr std::size_t packetOverheadBytes = 64;

} // namespace

Recorder::Recorder(Strand& strand, std::unique_ptr<Source> source, Duration partLength,
                   Events events)
    : partLength_(partLength),
      events_(std::move(events)),
      timer_(strand),
      source_(std::move(source)) {
    source_->start({.onTracks = [this](const Tracks& tracks) { changeTracks(tracks); },
                    .onPacket = [this](Packet packet) { add(std::move(packet)); },
                    .onEnd =
                        [this](Status status) {
                            end();
                            events_.onEnd(std::move(status));
                        },
                    .isCongested = events_.isCongested});
}

void Recorder::changeTracks(const Tracks& tracks) {
    if (tracks != tracks_ && !part_.packets.empty()) {
        cut(false);
    }
    tracks_ = tracks;
}

void Recorder::add(Packet packet) {
    if (packet.track >= tracks_.size()) {
        return;
    }
    const std::size_t size = packet.data.size() + packetOverheadBytes;
    // A source that runs faster than real time outruns the timer, so its own times count too.
    const bool due = packet.isVideo() && packet.captured - part_.time.from >= partLength_;
    if (!part_.packets.empty() && (due || partBytes_ + size > partCutBytes)) {
        cut(false);
    }
    if (part_.packets.empty()) {
        const WallTime start = std::max(packet.captured, lastEnd_.value_or(earliestTime));
        part_.time = {.from = start, .to = start};
        timer_.start(partLength_, [this] { cut(false); });
    }
    // Only pictures move the end on, so that a part's time never promises more than can be seen.
    if (packet.isVideo()) {
        part_.time.to =
            std::max(part_.time.to, packet.captured + toDuration(packet.ticks, tracks_.front()));
    }
    partBytes_ += size;
    part_.packets.push_back(std::move(packet));
}

void Recorder::cut(bool last) {
    timer_.cancel();
    if (part_.packets.empty()) {
        if (!lastEnd_) {
            return;
        }
        part_.time = {.from = *lastEnd_, .to = *lastEnd_};
    }
    part_.tracks = tracks_;
    part_.last = last;
    lastEnd_ = part_.time.to;
    partBytes_ = 0;
    events_.onPart(std::exchange(part_, {}));
}

void Recorder::end() {
    if (!std::exchange(finished_, true)) {
        cut(true);
    }
}

void Recorder::finish() {
    source_.reset();
    end();
}

} // namespace centipede
