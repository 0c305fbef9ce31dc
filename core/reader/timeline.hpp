// How a camera's footage stands over a time, from what its holders say that they have. No footage
// is fetched and nothing is verified, so it is a guide: a read has the last word.
#pragma once

#include "core/part/part.hpp"
#include "core/reader/reader.hpp"

namespace centipede {

namespace proto {
class Sketched;
}

struct Timeline {
    enum class State : std::uint8_t { Healthy, Degraded, Lost, Expired };

    struct Span {
        TimeRange time;
        State state = State::Healthy;
        /// In reach, of the n that were made. Reserve shards can add to them.
        std::size_t shards = 0;
        Code code;
        /// An archive in reach has it too.
        bool archived = false;

        [[nodiscard]] bool isPlayable() const { return state <= State::Degraded; }
        bool operator==(const Span&) const = default;
    };

    TimeRange window;
    /// In order. The camera was not recording in the time between them.
    std::vector<Span> spans;
    /// Bytes a second, key frames aside, in equal steps across the window. Zero where unknown.
    std::vector<float> activity;
};

inline constexpr std::size_t maxTimelineSteps = 2000;

/// What the coordinator knows of the camera.
struct Recording {
    std::optional<ChainHead> head;
    WallTime first = latestTime;
    /// Holders may have dropped what came before this.
    WallTime promisedSince = earliestTime;
    /// Shards of what is later may simply be on their way.
    WallTime settledUntil = latestTime;
};

Timeline combineSketches(TimeRange window, std::size_t steps,
                         std::span<const proto::Sketched> sketches, const Recording& recording);

/// The request's range is the window. Waits for the end; any thread may call it.
Result<Timeline> readTimeline(const ReaderAccess& access, ReadRequest request, std::size_t steps,
                              const std::stop_token& stop = {});

} // namespace centipede
