// Compressed video and audio, exactly as the camera made them. Plain values, free of FFmpeg.
#pragma once

#include "core/base/time.hpp"

#include <cstdint>
#include <string>
#include <vector>

namespace centipede {

struct Track {
    enum class Kind : std::uint8_t { Video, Audio };

    Kind kind = Kind::Video;
    /// FFmpeg's name for it, such as "h264", which is stable where its numbers are not.
    std::string codec;
    /// A tick of media time is tickNumerator / tickDenominator seconds.
    int tickNumerator = 1;
    int tickDenominator = 1;
    /// The decoder's set-up, such as H.264's parameter sets.
    std::string setup;
    int width = 0;
    int height = 0;
    /// Degrees anticlockwise by which a player should turn the picture.
    int rotation = 0;
    int sampleRate = 0;
    int channels = 0;

    bool operator==(const Track&) const = default;
};

/// The codec of the last track, where a stress test pads a stream. Readers leave that track out.
inline constexpr std::string_view testDataCodec = "test-data";

/// The video track comes first.
using Tracks = std::vector<Track>;

struct Packet {
    std::size_t track = 0;
    /// Media time, in the track's ticks.
    std::int64_t pts = 0;
    std::int64_t dts = 0;
    std::int64_t ticks = 0;
    /// When the camera saw it.
    WallTime captured;
    bool key = false;
    /// Needed to decode others, but cut from the picture by the source's edit list.
    bool hidden = false;
    std::string data;

    [[nodiscard]] bool isVideo() const { return track == 0; }
    [[nodiscard]] bool isKeyFrame() const { return isVideo() && key; }
    bool operator==(const Packet&) const = default;
};

/// Far above any camera's: an 8K key frame is about 3 MiB.
inline constexpr std::size_t maxPacketBytes = std::size_t{8} << 20U;

Duration toDuration(std::int64_t ticks, const Track& track);
std::int64_t toTicks(Duration duration, const Track& track);

} // namespace centipede
