// The footage around a playhead, in memory. Reads that overlap are spliced, so that playing on
// needs no decoder to start again. One thread at a time.
#pragma once

#include "core/media/clip_player.hpp"
#include "core/reader/retrieval.hpp"

#include <deque>

namespace centipede {

class Reel {
public:
    /// Each read must follow the one before.
    void add(std::vector<Stretch> stretches);
    /// As far as the key frames allow.
    void dropBefore(WallTime time);
    /// The frame that was captured at just that time.
    Result<Picture> pictureAt(WallTime captured);

private:
    std::deque<ClipPlayer> clips_;
};

/// The key frame before the time, decoded. NotFound where there is no footage.
Result<Picture> readKeyFrame(const ReaderAccess& access, ReadRequest request, WallTime time,
                             const std::stop_token& stop = {});

} // namespace centipede
