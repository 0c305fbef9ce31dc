// A node's strand, with the site's time in place of the system's. That time runs steadily from
// the start, and moves only when the coordinator, or a system clock that has come right, says so.
#pragma once

#include "core/net/strand.hpp"

#include <optional>

namespace centipede {

class SiteClock final : public Strand {
public:
    /// No clock that reads earlier than this is believed: 1 January 2025.
    static constexpr WallTime firstPlausible{1'735'689'600s};

    explicit SiteClock(Strand& real);

    void post(Task task) override { real_.post(std::move(task)); }
    void postAfter(Duration delay, Task task) override { real_.postAfter(delay, std::move(task)); }
    void offload(std::move_only_function<Task()> work) override { real_.offload(std::move(work)); }
    [[nodiscard]] SteadyTime now() const override { return real_.now(); }
    [[nodiscard]] WallTime wallTime() const override { return unshifted() + shift_; }

    /// The system's time at the start, and the steady time since. It never steps.
    [[nodiscard]] WallTime unshifted() const { return origin_ + (real_.now() - started_); }
    [[nodiscard]] Duration shift() const { return shift_; }
    /// False while it only counts on from the last time that it knew.
    [[nodiscard]] bool isCertain() const { return certain_; }
    /// How far the system's clock is ahead; zero until the coordinator has been heard.
    [[nodiscard]] Duration systemError() const {
        return told_ ? real_.wallTime() - wallTime() : Duration();
    }
    /// What footage may be aged by: the coordinator's time, unless the system's is earlier.
    [[nodiscard]] std::optional<WallTime> retentionTime() const;

    /// It is later than this, whatever the system says.
    void recall(WallTime known);
    /// The coordinator's answer to a question sent at that steady time.
    void tell(WallTime time, SteadyTime asked);
    /// Call now and then, to follow the system's clock until the coordinator is heard.
    void followSystem();

private:
    Strand& real_;
    WallTime origin_;
    SteadyTime started_;
    WallTime known_ = firstPlausible;
    Duration shift_{};
    bool certain_ = true;
    bool told_ = false;
};

} // namespace centipede
