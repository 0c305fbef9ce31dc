// How long work reports on itself and is cancelled.
#pragma once

#include "core/base/result.hpp"

#include <functional>
#include <stop_token>
#include <string_view>

namespace centipede {

struct Progress {
    /// Called from the working thread, one call at a time. May be empty.
    std::function<void(std::string_view stage, std::size_t done, std::size_t total)> onStep;
    std::stop_token stop;

    /// Reports a step, and fails once the work has been cancelled.
    [[nodiscard]] Status step(std::string_view stage, std::size_t done, std::size_t total) const {
        if (stop.stop_requested()) {
            return fail(Fault::Cancelled, "cancelled");
        }
        if (onStep) {
            onStep(stage, done, total);
        }
        return {};
    }
};

} // namespace centipede
