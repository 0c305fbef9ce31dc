// Turns video packets into pictures, in the order that they are shown. One thread at a time.
#pragma once

#include "core/base/result.hpp"
#include "core/media/packet.hpp"
#include "core/media/picture.hpp"

#include <memory>
#include <optional>

namespace centipede {

class VideoDecoder {
public:
    static Result<VideoDecoder> create(const Track& track);

    VideoDecoder(VideoDecoder&&) noexcept;
    VideoDecoder& operator=(VideoDecoder&&) noexcept;
    ~VideoDecoder();

    /// Call only once `advance` has returned nothing.
    Status send(const Packet& packet);
    /// Says that no more packets follow, which releases the pictures held back for reordering.
    Status sendEnd();

    /// Steps to the next picture and gives its capture time; nothing if more packets are needed.
    Result<std::optional<WallTime>> advance();
    /// The picture that `advance` last stepped to. Converting is the cost that skipping saves.
    Result<Picture> picture();

private:
    struct State;
    explicit VideoDecoder(std::unique_ptr<State> state);

    std::unique_ptr<State> state_;
};

} // namespace centipede
