// Spreads independent jobs over the machine's cores.
#pragma once

#include "core/base/result.hpp"

#include <cstddef>
#include <functional>

namespace centipede {

/// Runs job(0) to job(count - 1), stopping early at the first failure, which it returns.
Status runInParallel(std::size_t count, const std::function<Status(std::size_t)>& job);

} // namespace centipede
