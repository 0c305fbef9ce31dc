// The names of cameras and of their recording runs.
#pragma once

#include <array>
#include <compare>
#include <cstdint>
#include <string>
#include <utility>

namespace centipede {

/// A camera, and the node beside it, as the fleet names it. It is the user's text: never a path.
class CameraId {
public:
    static constexpr std::size_t maxBytes = 128;

    CameraId() = default;
    explicit CameraId(std::string text) : text_(std::move(text)) {}

    [[nodiscard]] const std::string& text() const { return text_; }
    auto operator<=>(const CameraId&) const = default;

private:
    std::string text_;
};

/// Drawn at random each time a camera starts to record, so no two runs share keys or sequences.
using RunId = std::array<std::uint8_t, 16>;

/// A part's place in its run, from zero.
using Sequence = std::uint64_t;
/// Leaves room to add to a sequence without overflow.
inline constexpr Sequence maxSequence = Sequence{1} << 62U;

/// Counts schedules, from one.
using Epoch = std::uint64_t;

} // namespace centipede
