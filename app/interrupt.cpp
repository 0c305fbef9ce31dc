#include "app/interrupt.hpp"

#include "core/base/time.hpp"

#include <csignal>
#include <cstdlib>
#include <thread>

namespace centipede {

std::stop_token stopOnInterrupt() {
    sigset_t signals;
    sigemptyset(&signals);
    for (const int signal : {SIGINT, SIGTERM, SIGHUP}) {
        sigaddset(&signals, signal);
    }
    pthread_sigmask(SIG_BLOCK, &signals, nullptr);

    const std::stop_source source;
    std::thread([signals, source] {
        int received = 0;
        sigwait(&signals, &received);
        const SteadyTime first = steadyTime();
        source.request_stop();
        // One Ctrl-C can arrive twice: from the terminal, and from a script that passes it on.
        while (steadyTime() - first < 1s) {
            sigwait(&signals, &received);
        }
        std::_Exit(128 + received);
    }).detach();
    return source.get_token();
}

} // namespace centipede
