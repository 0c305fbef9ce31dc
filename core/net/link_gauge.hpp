// How good one link has lately been.
#pragma once

#include "core/base/time.hpp"
#include "core/net/transport.hpp"

#include <algorithm>
#include <array>

namespace centipede {

struct LinkQuality {
    enum class Grade : std::uint8_t { Good, Fair, Poor };

    /// Zero if it is unmeasured.
    Duration roundTrip{};
    /// How often a segment is sent, on average, before it is acknowledged.
    double etx = 1;

    [[nodiscard]] bool isMeasured() const { return roundTrip > Duration::zero(); }
    [[nodiscard]] Grade grade() const {
        if (roundTrip >= 200ms || etx >= 1.25) {
            return Grade::Poor;
        }
        return roundTrip >= 50ms || etx >= 1.05 ? Grade::Fair : Grade::Good;
    }
};

/// For one connection.
class LinkGauge {
public:
    void note(Duration roundTrip, SegmentCounts counts) {
        std::shift_right(trips_.begin(), trips_.end(), 1);
        trips_.front() = std::max<Duration>(roundTrip, 1us);
        sent_ = fading * sent_ + (counts.sent - last_.sent);
        resent_ = fading * resent_ + (counts.resent - last_.resent);
        last_ = counts;
    }

    /// The least of the last round trips, since any one may have waited for a busy peer.
    [[nodiscard]] LinkQuality quality() const {
        if (trips_.front() == Duration::max()) {
            return {};
        }
        return {.roundTrip = std::ranges::min(trips_),
                .etx = std::max(sent_ / std::max(sent_ - resent_, 1.0), 1.0)};
    }

private:
    static constexpr double fading = 0.8;

    std::array<Duration, 3> trips_{Duration::max(), Duration::max(), Duration::max()};
    SegmentCounts last_;
    double sent_ = 0;
    double resent_ = 0;
};

} // namespace centipede
