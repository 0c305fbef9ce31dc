// A strand on made-up time, which passes only when it is run.
#pragma once

#include "core/net/strand.hpp"

#include <map>

namespace centipede {

class FakeStrand final : public Strand {
public:
    static constexpr WallTime epoch{1'800'000'000s};

    void post(Task task) override { postAfter({}, std::move(task)); }
    void postAfter(Duration delay, Task task) override {
        queue_.emplace(now_ + delay, std::move(task));
    }
    void offload(std::move_only_function<Task()> work) override {
        postAfter(5ms, [this, work = std::move(work)]() mutable { post(work()); });
    }

    [[nodiscard]] SteadyTime now() const override { return now_; }
    [[nodiscard]] WallTime wallTime() const override { return epoch + now_.time_since_epoch(); }

    /// False if the time ran out first.
    bool runUntil(const std::function<bool()>& condition, Duration limit = 2min) {
        const SteadyTime end = now_ + limit;
        while (!condition()) {
            if (queue_.empty() || queue_.begin()->first > end) {
                now_ = end;
                return false;
            }
            auto next = queue_.extract(queue_.begin());
            now_ = std::max(now_, next.key());
            next.mapped()();
        }
        return true;
    }

    void runFor(Duration length) {
        runUntil([] { return false; }, length);
    }

private:
    SteadyTime now_;
    std::multimap<SteadyTime, Task> queue_;
};

} // namespace centipede
