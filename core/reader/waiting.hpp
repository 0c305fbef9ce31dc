// Runs a reader's work on a thread of its own, and waits for the end.
#pragma once

#include "core/net/runtime.hpp"

#include <future>
#include <stop_token>

namespace centipede {

/// `start(strand, transport, onDone)` returns what owns the work.
template <class Value, class Start>
Result<Value> runToTheEnd(const Credentials& credentials, const std::stop_token& stop,
                          const Start& start) {
    std::promise<Result<Value>> promise;
    std::future<Result<Value>> future = promise.get_future();
    std::once_flag once;
    const auto settle = [&](Result<Value> outcome) {
        std::call_once(once, [&] { promise.set_value(std::move(outcome)); });
    };
    const std::stop_callback onStop(stop, [&] { settle(fail(Fault::Cancelled, "cancelled")); });

    Runtime runtime(1);
    CENTIPEDE_TRY(const Member member, runtime.join(credentials));
    std::shared_ptr<void> work;
    runOn(*member.strand, [&] { work = start(*member.strand, *member.transport, settle); });
    future.wait();
    runOn(*member.strand, [&] { work.reset(); });
    return future.get();
}

} // namespace centipede
