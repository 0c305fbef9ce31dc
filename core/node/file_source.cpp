#include "core/node/file_source.hpp"

namespace centipede {
namespace {

/// Then the strand's other work gets a turn.
constexpr int packetsPerTurn = 32;
constexpr Duration congestionPause = 5ms;

} // namespace

FileSource::FileSource(Strand& strand, Path path, VideoFile file, const Playing& playing)
    : strand_(strand),
      path_(std::move(path)),
      file_(std::move(file)),
      playing_(playing),
      timer_(strand) {}

void FileSource::start(Events events) {
    events_ = std::move(events);
    beganSteady_ = strand_.now() + playing_.stagger;
    began_ = playing_.pace == Pace::Once
                 ? std::max(playing_.notBefore, strand_.wallTime() - file_.duration())
                 : (events_.now ? events_.now() : strand_.wallTime()) + playing_.stagger;
    timer_.start({}, [this] {
        events_.onTracks(file_.tracks());
        play();
    });
}

Status FileSource::rewind() {
    if (!origin_ || end_ <= *origin_) {
        return fail(Fault::BadInput, "{} has no frames to play", path_.native());
    }
    const Tracks before = file_.tracks();
    if (!file_.seekToStart()) {
        CENTIPEDE_TRY(file_, VideoFile::open(path_));
    }
    if (file_.tracks() != before) {
        return fail(Fault::BadInput, "{} was changed while it was playing", path_.native());
    }
    played_ += end_ - *origin_;
    origin_.reset();
    return {};
}

Result<std::optional<Packet>> FileSource::read() {
    while (true) {
        CENTIPEDE_TRY(std::optional<Packet> packet, file_.next());
        if (!packet) {
            if (playing_.pace == Pace::Once) {
                return std::nullopt;
            }
            CENTIPEDE_CHECK(rewind());
            continue;
        }
        // A camera's stream begins with a key frame.
        if (!origin_ && !packet->isKeyFrame()) {
            continue;
        }
        const Track& track = file_.tracks()[packet->track];
        const Duration time = toDuration(packet->pts, track);
        if (!origin_) {
            origin_ = end_ = time;
        }
        if (packet->isVideo()) {
            end_ = std::max(end_, time + toDuration(packet->ticks, track));
        }
        packet->captured = fromMicros(toMicros(began_ + played_ + (time - *origin_)));
        packet->pts += toTicks(played_, track);
        packet->dts += toTicks(played_, track);
        return packet;
    }
}

void FileSource::play() {
    Duration wait{};
    for (int count = 0; count < packetsPerTurn; ++count) {
        if (!ready_) {
            auto packet = read();
            if (!packet || !*packet) {
                events_.onEnd(packet.transform([](const auto&) {}));
                return;
            }
            ready_ = std::move(*packet);
        }
        if (playing_.pace == Pace::RealTime) {
            // So a B-frame leaves only after the later picture that it refers to was seen.
            wait = beganSteady_ + (ready_->captured - began_) - strand_.now();
        } else if (events_.isCongested()) {
            wait = congestionPause;
        }
        if (wait > Duration::zero()) {
            break;
        }
        events_.onPacket(*std::exchange(ready_, std::nullopt));
    }
    timer_.start(std::max(wait, Duration::zero()), [this] { play(); });
}

} // namespace centipede
