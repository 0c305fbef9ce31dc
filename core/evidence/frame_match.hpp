// Lines up the frames of a file with those that the camera signed, and says where they differ.
#pragma once

#include "core/crypto/primitives.hpp"

#include <span>

namespace centipede {

struct FrameDifference {
    enum class Kind : std::uint8_t { Changed, Dropped, Added, Reordered };

    Kind kind = Kind::Changed;
    /// Among the signed frames. What is added stands before this one.
    std::size_t first = 0;
    std::size_t count = 1;

    bool operator==(const FrameDifference&) const = default;
};

struct FrameMatch {
    std::vector<FrameDifference> differences;
    /// The signed frame and the file's, for each that is in its place.
    std::vector<std::pair<std::size_t, std::size_t>> pairs;
};

FrameMatch matchFrames(std::span<const Hash> signedFrames, std::span<const Hash> fileFrames);

} // namespace centipede
