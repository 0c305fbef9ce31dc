#include "ui/job.hpp"

#include "ui/wording.hpp"

namespace centipede::ui {

void Job::begin(const QString& stage) {
    worker_.cancel();
    busy_ = true;
    stage_ = stage;
    progress_ = 0;
    error_.clear();
    Q_EMIT progressed();
    Q_EMIT changed();
}

void Job::cancel() {
    worker_.cancel();
    busy_ = false;
    error_.clear();
    Q_EMIT changed();
}

void Job::failWith(const Error& error) {
    error_ = sentence(error.message);
    Q_EMIT changed();
    Q_EMIT failed(error_);
}

Progress Job::progressFor(const std::stop_token& stop) {
    const auto onStep = [this, stop, last = std::make_shared<SteadyTime>()](
                            std::string_view stage, std::size_t done, std::size_t total) {
        // Some work reports for every camera.
        if (steadyTime() - *last < 50ms) {
            return;
        }
        *last = steadyTime();
        worker_.post(stop, [this, text = toQString(stage), done, total] {
            stage_ = text;
            progress_ =
                static_cast<double>(done) / static_cast<double>(std::max<std::size_t>(total, 1));
            Q_EMIT progressed();
        });
    };
    return {.onStep = onStep, .stop = stop};
}

} // namespace centipede::ui
