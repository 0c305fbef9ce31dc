// Runs blocking engine calls one after another, away from the GUI thread, and brings their results
// back to it. Made, used and destroyed on the GUI thread.
#pragma once

#include <QObject>
#include <QThreadPool>

#include <stop_token>

namespace centipede::ui {

class Worker {
public:
    Worker() { pool_.setMaxThreadCount(1); }
    Worker(const Worker&) = delete;
    Worker& operator=(const Worker&) = delete;
    /// Cancels, and waits for the jobs to notice.
    ~Worker() { cancel(); }

    /// `work` takes a stop token. `done` takes its result, unless the job was cancelled.
    template <class Work, class Done>
    void run(Work work, Done done) {
        pool_.start([this, stop = stop_.get_token(), work = std::move(work),
                     done = std::move(done)]() mutable {
            post(stop, [done = std::move(done), result = work(stop)]() mutable {
                done(std::move(result));
            });
        });
    }

    /// For a job to report as it goes: calls the function on the GUI thread, unless cancelled.
    template <class Function>
    void post(const std::stop_token& stop, Function function) {
        QMetaObject::invokeMethod(
            &context_,
            [stop, function = std::move(function)]() mutable {
                if (!stop.stop_requested()) {
                    function();
                }
            },
            Qt::QueuedConnection);
    }

    /// Asks every job so far to stop, and drops its result. Each still starts, in its turn.
    void cancel() { std::exchange(stop_, {}).request_stop(); }

private:
    QObject context_;
    std::stop_source stop_;
    /// Last, so that it waits for the jobs before the rest is destroyed.
    QThreadPool pool_;
};

} // namespace centipede::ui
