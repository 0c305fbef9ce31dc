// Posts alerts to a web address, in order, on a thread of its own. Any thread may call it.
#pragma once

#include <condition_variable>
#include <deque>
#include <string>
#include <thread>

namespace centipede {

namespace proto {
class Alert;
}

/// As the webhook gets it, and as `site status --json` lists it.
std::string alertAsJson(const std::string& site, const proto::Alert& alert);

class Webhook {
public:
    /// Past this many that are waiting, the oldest is dropped.
    static constexpr std::size_t mostWaiting = 1000;

    Webhook();

    void post(std::string address, std::string json);

private:
    void deliver(const std::stop_token& stop);

    std::mutex mutex_;
    std::condition_variable_any wake_;
    std::deque<std::pair<std::string, std::string>> waiting_;
    std::jthread thread_;
};

} // namespace centipede
