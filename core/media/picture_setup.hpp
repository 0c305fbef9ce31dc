// Follows a stream's parameter sets and picture size, which may change or come only in its packets.
// Only this folder's source files include this.
#pragma once

#include "core/media/ffmpeg.hpp"

extern "C" {
#include <libavcodec/bsf.h>
}

namespace centipede {

class PictureSetup {
public:
    explicit PictureSetup(const AVCodecParameters& parameters);

    /// Brings the track up to date for a key frame. False if the frame cannot be decoded with it.
    bool follow(const AVPacket& keyFrame, Track& track);

private:
    [[nodiscard]] std::string setupIn(const AVPacket& packet);

    CHandle<AVBSFContext, av_bsf_free> extractor_;
    bool measured_ = false;
};

} // namespace centipede
