// Wall time, which footage is found by, and steady time, which waits are measured in.
#pragma once

#include <chrono>
#include <cstdint>

namespace centipede {

using namespace std::chrono_literals;

using Duration = std::chrono::microseconds;
using WallTime = std::chrono::time_point<std::chrono::system_clock, Duration>;
using SteadyTime = std::chrono::time_point<std::chrono::steady_clock, Duration>;

/// The years 1970 to 9999. Times from outside are held to this, so their differences cannot
/// overflow.
inline constexpr WallTime earliestTime{};
inline constexpr WallTime latestTime{253'402'300'799s};

/// From `from` up to, but not including, `to`. The default is all time.
struct TimeRange {
    WallTime from = earliestTime;
    WallTime to = latestTime;

    [[nodiscard]] Duration length() const { return to - from; }
    bool operator==(const TimeRange&) const = default;
};

inline std::int64_t toMicros(WallTime time) {
    return time.time_since_epoch().count();
}

inline WallTime fromMicros(std::int64_t micros) {
    const WallTime time{Duration(micros)};
    if (time < earliestTime) {
        return earliestTime;
    }
    return time > latestTime ? latestTime : time;
}

inline double toSeconds(Duration duration) {
    return std::chrono::duration<double>(duration).count();
}

inline Duration fromSeconds(double seconds) {
    return std::chrono::round<Duration>(std::chrono::duration<double>(seconds));
}

inline WallTime systemTime() {
    return std::chrono::time_point_cast<Duration>(std::chrono::system_clock::now());
}

inline SteadyTime steadyTime() {
    return std::chrono::time_point_cast<Duration>(std::chrono::steady_clock::now());
}

} // namespace centipede
