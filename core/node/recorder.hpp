// Cuts a source's packets into parts by a timer, never by key frames. Owned by one strand.
#pragma once

#include "core/net/strand.hpp"
#include "core/node/source.hpp"
#include "core/part/part.hpp"

#include "core/node/site_clock.hpp"
#include <memory>

namespace centipede {

class Recorder {
public:
    struct Events {
        std::function<void(Part)> onPart;
        /// The source has ended, and its last part has been given.
        std::function<void(Status)> onEnd;
        std::function<bool()> isCongested;
        /// Null once the stream flows again.
        std::function<void(const Error*)> onTrouble;
    };

    /// Starts at once. A break in the stream, or a step of the clock, ends a run with a part that
    /// is marked as its last. With no clock, the source's times stand.
    Recorder(Strand& strand, std::unique_ptr<Source> source, Duration partLength, Events events,
             const SiteClock* clock = nullptr);

    /// Gives the last part, marked as such, and stops the source.
    void finish();
    [[nodiscard]] bool isRecording() const { return !finished_; }

private:
    void changeTracks(const Tracks& tracks);
    void add(Packet packet);
    void cut(bool last);
    void end();
    void endRun();

    Duration partLength_;
    Events events_;
    const SiteClock* clock_;
    /// The clock as it stood when this run began.
    Duration shift_{};
    bool certain_ = true;
    bool troubled_ = false;
    Tracks tracks_;
    Part part_;
    std::size_t partBytes_ = 0;
    std::optional<WallTime> lastEnd_;
    bool finished_ = false;
    Timer timer_;
    std::unique_ptr<Source> source_;
};

} // namespace centipede
