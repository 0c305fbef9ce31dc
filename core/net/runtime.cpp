#include "core/net/runtime.hpp"

#include "core/net/tls_transport.hpp"

#include <boost/asio/executor_work_guard.hpp>
#include <boost/asio/post.hpp>
#include <boost/asio/steady_timer.hpp>
#include <boost/asio/thread_pool.hpp>

#include <sys/resource.h>

#include <atomic>
#include <deque>
#include <future>
#include <thread>

namespace centipede {
namespace {

namespace asio = boost::asio;

/// Syncs wait on the disk, not the processor, so there are more of these than cores.
constexpr std::size_t blockingThreads = 8;

/// One thread with its own event loop. Many members may share it.
class Loop final : public Strand {
public:
    explicit Loop(asio::thread_pool& blocking) : blocking_(blocking) {}
    Loop(const Loop&) = delete;
    Loop& operator=(const Loop&) = delete;
    ~Loop() override { stop(); }

    void stop() {
        context_.stop();
        if (thread_.joinable()) {
            thread_.join();
        }
    }

    asio::io_context& context() { return context_; }

    void post(Task task) override { asio::post(context_, std::move(task)); }

    void postAfter(Duration delay, Task task) override {
        auto owned = std::make_unique<asio::steady_timer>(context_, delay);
        asio::steady_timer& timer = *owned;
        timer.async_wait([owned = std::move(owned),
                          task = std::move(task)](boost::system::error_code) mutable { task(); });
    }

    void offload(std::move_only_function<Task()> work) override {
        asio::post(blocking_, [this, work = std::move(work)]() mutable { post(work()); });
    }

    [[nodiscard]] SteadyTime now() const override { return steadyTime(); }
    [[nodiscard]] WallTime wallTime() const override { return systemTime(); }

private:
    asio::thread_pool& blocking_;
    asio::io_context context_{1};
    asio::executor_work_guard<asio::io_context::executor_type> keepRunning_{
        context_.get_executor()};
    std::thread thread_{[this] { context_.run(); }};
};

} // namespace

struct Runtime::State {
    asio::thread_pool blocking{blockingThreads};
    std::deque<Loop> loops;
    std::atomic<std::size_t> joined = 0;
};

Runtime::Runtime(std::size_t threads) : state_(std::make_unique<State>()) {
    for (std::size_t i = 0; i < std::max<std::size_t>(threads, 1); ++i) {
        state_->loops.emplace_back(state_->blocking);
    }
}

Runtime::~Runtime() {
    for (Loop& loop : state_->loops) {
        loop.stop();
    }
    state_->blocking.join();
}

Result<Member> Runtime::join(const Credentials& credentials) {
    Loop& loop = state_->loops[state_->joined++ % state_->loops.size()];
    CENTIPEDE_TRY(auto transport, makeTlsTransport(loop.context(), credentials));
    return Member{.strand = &loop, .transport = std::move(transport)};
}

void runOn(Strand& strand, Task task) {
    std::packaged_task<void()> wrapped(std::move(task));
    std::future<void> done = wrapped.get_future();
    strand.post(std::move(wrapped));
    done.get();
}

Status allowOpenFiles(std::size_t needed) {
    rlimit limit{};
    getrlimit(RLIMIT_NOFILE, &limit);
    const rlimit raised{.rlim_cur = limit.rlim_max, .rlim_max = limit.rlim_max};
    const rlim_t allowed =
        setrlimit(RLIMIT_NOFILE, &raised) == 0 ? raised.rlim_cur : limit.rlim_cur;
    if (allowed < needed) {
        return fail(Fault::Refused,
                    "this needs {} open files, and the system allows {}. Raise the hard limit "
                    "(ulimit -Hn), or use fewer cameras",
                    needed, allowed);
    }
    return {};
}

} // namespace centipede
