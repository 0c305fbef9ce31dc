// An uncompressed image.
#pragma once

#include "core/base/time.hpp"

#include <cstdint>
#include <vector>

namespace centipede {

struct Picture {
    int width = 0;
    int height = 0;
    /// Row by row, each 0xffRRGGBB.
    std::vector<std::uint32_t> pixels;
    WallTime captured;
};

} // namespace centipede
