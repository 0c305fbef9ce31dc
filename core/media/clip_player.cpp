#include "core/media/clip_player.hpp"

#include <algorithm>
#include <set>
#include <span>

namespace centipede {
namespace {

std::size_t keyFrameFor(const std::vector<Packet>& packets, WallTime time) {
    std::size_t keyFrame = 0;
    for (std::size_t i = 0; i < packets.size(); ++i) {
        keyFrame = packets[i].key && packets[i].captured <= time ? i : keyFrame;
    }
    return keyFrame;
}

} // namespace

ClipPlayer::ClipPlayer(Track track, std::vector<Packet> packets)
    : track_(std::move(track)), packets_(std::move(packets)) {
    listFrames();
}

void ClipPlayer::listFrames() {
    frameTimes_.clear();
    for (const Packet& packet : packets_) {
        if (!packet.hidden) {
            frameTimes_.push_back(packet.captured);
        }
    }
    std::ranges::sort(frameTimes_);
}

bool ClipPlayer::splice(const Track& track, std::vector<Packet>& packets) {
    const auto joint = std::ranges::find_if(
        packets_, [&](const Packet& own) { return !packets.empty() && own == packets.front(); });
    if (track != track_ || joint == packets_.end()) {
        return false;
    }
    std::set<std::int64_t> known;
    for (const Packet& own : std::span(joint, packets_.end())) {
        known.insert(own.pts);
    }
    if (nextPacket_ > packets_.size()) {
        // It has been told that no more would come.
        decoder_.reset();
    }
    for (Packet& packet : packets) {
        if (!known.contains(packet.pts)) {
            packets_.push_back(std::move(packet));
        }
    }
    listFrames();
    return true;
}

void ClipPlayer::dropBefore(WallTime time) {
    const std::size_t count = keyFrameFor(packets_, time);
    if (count > 0) {
        packets_.erase(packets_.begin(), packets_.begin() + static_cast<std::ptrdiff_t>(count));
        if (nextPacket_ < count) {
            decoder_.reset();
        }
        nextPacket_ -= std::min(nextPacket_, count);
        listFrames();
    }
}

Result<Picture> ClipPlayer::frame(std::size_t index) {
    if (index >= frameTimes_.size()) {
        return fail(Fault::NotFound, "the clip has no frame {}", index);
    }
    const WallTime wanted = frameTimes_[index];
    const std::size_t keyFrame = keyFrameFor(packets_, wanted);
    if (!decoder_ || decoded_ > wanted || keyFrame > nextPacket_) {
        CENTIPEDE_TRY(decoder_, VideoDecoder::create(track_));
        nextPacket_ = keyFrame;
        decoded_.reset();
    }
    while (decoded_ < wanted) {
        CENTIPEDE_TRY(const std::optional<WallTime> next, decoder_->advance());
        if (next) {
            decoded_ = next;
        } else if (nextPacket_ < packets_.size()) {
            CENTIPEDE_CHECK(decoder_->send(packets_[nextPacket_++]));
        } else if (nextPacket_++ == packets_.size()) {
            CENTIPEDE_CHECK(decoder_->sendEnd());
        } else {
            decoder_.reset();
            return fail(Fault::Corrupt, "frame {} of the clip does not decode", index);
        }
    }
    return decoder_->picture();
}

} // namespace centipede
