#include "core/node/recorder.hpp"

namespace centipede {
namespace {

/// What a packet's times and flags add to a part, at most.
constexpr std::size_t packetOverheadBytes = 64;

} // namespace

Recorder::Recorder(Strand& strand, std::unique_ptr<Source> source, Duration partLength,
                   Events events, const SiteClock* clock)
    : partLength_(partLength),
      events_(std::move(events)),
      clock_(clock),
      timer_(strand),
      source_(std::move(source)) {
    source_->start(
        {.onTracks = [this](const Tracks& tracks) { changeTracks(tracks); },
         .onPacket = [this](Packet packet) { add(std::move(packet)); },
         .onEnd =
             [this](Status status) {
                 end();
                 events_.onEnd(std::move(status));
             },
         .isCongested = events_.isCongested,
         .onBreak =
             [this](const Error& why) {
                 endRun();
                 troubled_ = true;
                 events_.onTrouble(&why);
             },
         .now = [&strand,
                 clock] { return clock != nullptr ? clock->unshifted() : strand.wallTime(); }});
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
    if (std::exchange(troubled_, false)) {
        events_.onTrouble(nullptr);
    }
    // A run must begin with a key frame, so the clock's step waits for one.
    const bool betweenRuns = !lastEnd_ && part_.packets.empty();
    if (clock_ != nullptr && (betweenRuns || packet.isKeyFrame()) &&
        (shift_ != clock_->shift() || certain_ != clock_->isCertain())) {
        endRun();
        shift_ = clock_->shift();
        certain_ = clock_->isCertain();
    }
    packet.captured = fromMicros(toMicros(packet.captured + shift_));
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
    part_.timeUncertain = !certain_;
    lastEnd_ = part_.time.to;
    partBytes_ = 0;
    events_.onPart(std::exchange(part_, {}));
}

void Recorder::endRun() {
    cut(true);
    lastEnd_.reset();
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
