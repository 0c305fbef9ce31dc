#include "core/media/clip_player.hpp"

#include <algorithm>

namespace centipede {

ClipPlayer::ClipPlayer(Track track, std::vector<Packet> packets)
    : track_(std::move(track)), packets_(std::move(packets)) {
    for (const Packet& packet : packets_) {
        if (!packet.hidden) {
            frameTimes_.push_back(packet.captured);
        }
    }
    std::ranges::sort(frameTimes_);
}

Result<Picture> ClipPlayer::frame(std::size_t index) {
    if (index >= frameTimes_.size()) {
        return fail(Fault::NotFound, "the clip has no frame {}", index);
    }
    const WallTime wanted = frameTimes_[index];
    std::size_t keyFrame = 0;
    for (std::size_t i = 0; i < packets_.size(); ++i) {
        keyFrame = packets_[i].key && packets_[i].captured <= wanted ? i : keyFrame;
    }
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
