// A real camera's stream. It reads on a thread of its own, and connects again whenever it fails.
#pragma once

#include "core/media/stream_input.hpp"
#include "core/net/strand.hpp"
#include "core/node/source.hpp"

#include <atomic>
#include <thread>

namespace centipede {

class StreamSource final : public Source {
public:
    StreamSource(Strand& strand, StreamAddress stream)
        : strand_(strand), stream_(std::move(stream)) {}

    void start(Events events) override;

private:
    // These three run on the thread.
    void keepReading(const std::stop_token& stop);
    Result<StreamInput> connect(const std::stop_token& stop);
    Error read(StreamInput& input, const std::stop_token& stop);

    Strand& strand_;
    StreamAddress stream_;
    Events events_;
    /// One instant, on the clock that dates packets and on the steady one.
    WallTime startedWall_;
    SteadyTime startedSteady_;
    /// The way of writing the password that last worked.
    std::size_t spelling_ = 0;
    /// Posted to the strand, and not yet taken.
    std::atomic<std::size_t> queuedBytes_ = 0;
    Lifetime lifetime_;
    std::jthread thread_;
};

} // namespace centipede
