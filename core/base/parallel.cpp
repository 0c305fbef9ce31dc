#include "core/base/parallel.hpp"

#include <algorithm>
#include <atomic>
#include <condition_variable>
#include <mutex>
#include <thread>
#include <vector>

namespace centipede {

Status runInParallel(std::size_t count, const std::function<Status(std::size_t)>& job) {
    std::atomic<std::size_t> next = 0;
    std::mutex mutex;
    Status outcome;
    const auto work = [&] {
        for (std::size_t index = next++; index < count; index = next++) {
            if (Status status = job(index); !status) {
                const std::scoped_lock lock(mutex);
                outcome = outcome ? std::move(status) : outcome;
                next = count;
            }
        }
    };
    {
        const auto threads = std::min<std::size_t>(count, std::thread::hardware_concurrency());
        std::vector<std::jthread> helpers;
        for (std::size_t i = 1; i < threads; ++i) {
            helpers.emplace_back(work);
        }
        work();
    }
    return outcome;
}

void waitForStop(const std::stop_token& stop, Duration limit) {
    std::mutex mutex;
    std::unique_lock lock(mutex);
    std::condition_variable_any().wait_for(lock, stop, limit, [] { return false; });
}

} // namespace centipede
