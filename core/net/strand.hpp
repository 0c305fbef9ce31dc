// Where a node's work runs, and its clocks. Tasks on one strand never overlap, so the state that a
// strand owns needs no locks. Passed in, so that tests can run it on made-up time.
#pragma once

#include "core/base/time.hpp"

#include <algorithm>
#include <functional>
#include <memory>
#include <utility>

namespace centipede {

using Task = std::move_only_function<void()>;

class Strand {
public:
    virtual ~Strand() = default;

    /// Any thread may call this one.
    virtual void post(Task task) = 0;
    virtual void postAfter(Duration delay, Task task) = 0;
    /// Runs blocking work on another thread, then the task that it returns on this strand.
    virtual void offload(std::move_only_function<Task()> work) = 0;

    [[nodiscard]] virtual SteadyTime now() const = 0;
    [[nodiscard]] virtual WallTime wallTime() const = 0;
};

/// A member that lets its owner be destroyed while callbacks to it are still on their way.
class Lifetime {
public:
    Lifetime() = default;
    Lifetime(const Lifetime&) = delete;
    Lifetime& operator=(const Lifetime&) = delete;

    /// The function, made to do nothing once this has ended.
    template <class Function>
    [[nodiscard]] auto guard(Function function) const {
        return [alive = std::weak_ptr(token_),
                function = std::move(function)]<class... Args>(Args&&... args) mutable {
            if (!alive.expired()) {
                function(std::forward<Args>(args)...);
            }
        };
    }

    /// Ends it for the functions guarded so far.
    void renew() { token_ = std::make_shared<bool>(); }

private:
    std::shared_ptr<bool> token_ = std::make_shared<bool>();
};

/// Runs one task later, unless it is restarted, cancelled or destroyed first.
class Timer {
public:
    explicit Timer(Strand& strand) : strand_(strand) {}

    void start(Duration delay, Task task) {
        cancel();
        running_ = true;
        strand_.postAfter(delay, lifetime_.guard([this, task = std::move(task)]() mutable {
            running_ = false;
            task();
        }));
    }

    void cancel() {
        if (std::exchange(running_, false)) {
            lifetime_.renew();
        }
    }

    [[nodiscard]] bool isRunning() const { return running_; }

private:
    Strand& strand_;
    bool running_ = false;
    Lifetime lifetime_;
};

/// Waits that double after each failure.
class Backoff {
public:
    Duration next() { return std::exchange(wait_, std::min<Duration>(wait_ * 2, longest)); }
    void reset() { wait_ = shortest; }

private:
    static constexpr Duration shortest = 50ms;
    static constexpr Duration longest = 3s;
    Duration wait_ = shortest;
};

} // namespace centipede
