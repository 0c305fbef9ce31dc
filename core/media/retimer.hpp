// Turns the timestamps that a camera gives, whatever they are, into ones that a file and a search
// can rely on. One for each track of each connection.
#pragma once

#include "core/base/time.hpp"

#include <optional>
#include <set>

namespace centipede {

class Retimer {
public:
    struct Times {
        /// Since the connection began. Decoding times always rise.
        Duration shown;
        Duration decoded;
        Duration length;
        /// Never later than its arrival, and held near that however the camera's clock drifts.
        Duration captured;
    };

    /// `reorders` if pictures may come in another order than they are shown in.
    explicit Retimer(bool reorders) : depth_(reorders ? 4 : 0) {}

    /// `arrived` is the time since the connection began.
    Times next(std::optional<Duration> stamp, Duration arrived);

private:
    Duration place(std::optional<Duration> stamp, Duration elapsed);

    std::size_t depth_;
    std::optional<Duration> lastArrived_;
    std::optional<Duration> lastStamp_;
    /// From the camera's stamps to ours.
    std::optional<Duration> offset_;
    Duration latest_{};
    /// From our stamps to the time of capture.
    Duration lag_{};
    std::multiset<Duration> undecoded_;
    Duration lastDecoded_{};
    Duration length_ = 40ms;
};

} // namespace centipede
