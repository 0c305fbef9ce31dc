// Spreads independent jobs over the machine's cores.
#pragma once

#include "core/base/result.hpp"

#include "core/base/time.hpp"
#include <cstddef>
#include <functional>
#include <stop_token>

namespace centipede {

/// Runs job(0) to job(count - 1), stopping early at the first failure, which it returns.
Status runInParallel(std::size_t count, const std::function<Status(std::size_t)>& job);

/// Returns when a stop is requested, or after that long.
void waitForStop(const std::stop_token& stop, Duration limit = std::chrono::years(200));

} // namespace centipede
