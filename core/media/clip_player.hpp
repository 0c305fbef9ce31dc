// Gives any frame of a clip held in memory, decoding from the key frame before it when it must.
// One thread at a time.
#pragma once

#include "core/media/video_decoder.hpp"

namespace centipede {

class ClipPlayer {
public:
    /// Video packets in decoding order, starting with a key frame.
    ClipPlayer(Track track, std::vector<Packet> packets);

    /// When each frame was captured, in the order shown.
    [[nodiscard]] const std::vector<WallTime>& frameTimes() const { return frameTimes_; }
    Result<Picture> frame(std::size_t index);

    /// If the packets begin at one of its key frames, it takes those that follow its own.
    bool splice(const Track& track, std::vector<Packet>& packets);
    /// Forgets what comes before the key frame that the time needs.
    void dropBefore(WallTime time);

private:
    void listFrames();

    Track track_;
    std::vector<Packet> packets_;
    std::vector<WallTime> frameTimes_;
    std::optional<VideoDecoder> decoder_;
    std::size_t nextPacket_ = 0;
    /// The time of the picture that the decoder holds.
    std::optional<WallTime> decoded_;
};

} // namespace centipede
