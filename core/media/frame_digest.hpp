// Hashes what a frame says, apart from how its container frames it, so that a camera's packets can
// be compared with an MP4's whichever version of FFmpeg wrote that.
#pragma once

#include "core/crypto/primitives.hpp"
#include "core/media/packet.hpp"

#include <set>

namespace centipede {

class FrameDigester {
public:
    explicit FrameDigester(const Track& track);

    Hash digest(std::string_view packet);
    /// H.264's and H.265's, from the track's set-up and from the packets so far. A muxer may move
    /// them from one to the other, so they are no part of a frame's digest.
    [[nodiscard]] const std::set<std::string>& parameterSets() const { return parameterSets_; }

private:
    enum class Codec : std::uint8_t { H264, H265, Aac, Other };

    void readSetup(std::string_view setup);
    /// Nothing if the lengths do not add up.
    [[nodiscard]] std::optional<std::vector<std::string_view>> unitsOf(std::string_view data) const;
    [[nodiscard]] bool isParameterSet(std::string_view unit) const;

    Codec codec_ = Codec::Other;
    /// Of the length before each unit. Zero where start codes part them.
    std::size_t lengthBytes_ = 0;
    std::set<std::string> parameterSets_;
};

} // namespace centipede
