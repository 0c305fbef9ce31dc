// Encodes made-up pictures for emulated cameras. Recorded footage is never encoded again.
#pragma once

#include "core/base/files.hpp"
#include "core/media/picture.hpp"

#include <functional>

namespace centipede {

struct EncodingSettings {
    int width = 0;
    int height = 0;
    int framesPerSecond = 0;
    int frameCount = 0;
    int framesPerKeyFrame = 0;
};

/// Writes an MP4 of H.264 with B-frames. `draw` gives each frame's picture, at the size set.
Status encodeH264(const Path& path, const EncodingSettings& settings,
                  const std::function<const Picture&(int frame)>& draw);

} // namespace centipede
