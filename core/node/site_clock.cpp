#include "core/node/site_clock.hpp"

namespace centipede {
namespace {

/// A step begins a new run, so smaller errors are let be.
constexpr Duration tolerance = 1s;

} // namespace

SiteClock::SiteClock(Strand& real) : real_(real), origin_(real.wallTime()), started_(real.now()) {
    recall(firstPlausible);
}

void SiteClock::recall(WallTime known) {
    known_ = std::max(known_, known);
    if (!told_ && wallTime() < known_ - tolerance) {
        shift_ = known_ - unshifted();
        certain_ = false;
    }
}

void SiteClock::tell(WallTime time, SteadyTime asked) {
    const Duration trip = real_.now() - asked;
    if (time < firstPlausible || trip < Duration::zero() || trip > 10s) {
        return;
    }
    const Duration error = time + trip / 2 - wallTime();
    if (std::chrono::abs(error) > tolerance + trip / 2) {
        shift_ += error;
    }
    told_ = true;
    certain_ = true;
}

void SiteClock::followSystem() {
    const WallTime system = real_.wallTime();
    if (!told_ && system >= known_) {
        shift_ +=
            std::chrono::abs(system - wallTime()) > tolerance ? system - wallTime() : Duration();
        certain_ = true;
    }
}

std::optional<WallTime> SiteClock::retentionTime() const {
    const WallTime system = real_.wallTime();
    if (!told_) {
        return std::nullopt;
    }
    return system < firstPlausible ? wallTime() : std::min(system, wallTime());
}

} // namespace centipede
