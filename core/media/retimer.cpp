#include "core/media/retimer.hpp"

#include <algorithm>
#include <utility>

namespace centipede {
namespace {

/// A stamp further than this from where it is expected belongs to a clock that has jumped.
constexpr Duration jumpLimit = 2s;
constexpr Duration leastStep = 100us;

} // namespace

Duration Retimer::place(std::optional<Duration> stamp, Duration elapsed) {
    const Duration byArrival = latest_ + std::max(elapsed, leastStep);
    if (!stamp || std::exchange(lastStamp_, stamp) == stamp) {
        return byArrival;
    }
    const Duration stated = *stamp + offset_.value_or(Duration());
    const Duration earliest = depth_ > 0 ? std::max(lastDecoded_, latest_ - jumpLimit) : latest_;
    if (!offset_ || stated <= earliest || stated > byArrival + jumpLimit ||
        undecoded_.contains(stated)) {
        offset_ = byArrival - *stamp;
    }
    return *stamp + *offset_;
}

Retimer::Times Retimer::next(std::optional<Duration> stamp, Duration arrived) {
    if (!lastArrived_) {
        latest_ = arrived - leastStep;
        for (std::size_t ahead = 1; ahead <= depth_; ++ahead) {
            undecoded_.insert(arrived - length_ * static_cast<int>(ahead));
        }
        lastDecoded_ = arrived - length_ * static_cast<int>(depth_ + 1);
    }
    const Duration elapsed = arrived - std::exchange(lastArrived_, arrived).value_or(arrived);
    const Duration shown = place(stamp, elapsed);
    latest_ = std::max(latest_, shown);

    // The quickest arrival is the truest, so the lag falls at once but rises slowly.
    const Duration seen = arrived - latest_;
    lag_ = std::min(seen, lag_ + (seen - lag_ > 1s ? elapsed : elapsed / 50));

    undecoded_.insert(shown);
    const Duration decoded = undecoded_.extract(undecoded_.begin()).value();
    length_ = std::clamp<Duration>(decoded - std::exchange(lastDecoded_, decoded), leastStep, 1s);
    return {.shown = shown, .decoded = decoded, .length = length_, .captured = shown + lag_};
}

} // namespace centipede
