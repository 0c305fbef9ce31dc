// One piece of long work at a time, with its progress and its failure for the screen. GUI thread.
#pragma once

#include "core/base/progress.hpp"
#include "ui/worker.hpp"

#include <QtQml/qqmlregistration.h>

namespace centipede::ui {

class Job : public QObject {
    Q_OBJECT
    QML_ELEMENT
    QML_UNCREATABLE("A view model has it")
    Q_PROPERTY(bool busy READ isBusy NOTIFY changed)
    Q_PROPERTY(QString stage MEMBER stage_ NOTIFY progressed)
    Q_PROPERTY(double progress MEMBER progress_ NOTIFY progressed)
    Q_PROPERTY(QString error READ error NOTIFY changed)

public:
    /// In place of any work before it. `work` takes a Progress and gives a Result, whose value
    /// `done` takes.
    template <class Work, class Done>
    void start(const QString& stage, Work work, Done done) {
        begin(stage);
        worker_.run(
            [this, work = std::move(work)](const std::stop_token& stop) {
                return stop.stop_requested() ? fail(Fault::Cancelled, "cancelled")
                                             : work(progressFor(stop));
            },
            [this, done = std::move(done)](auto result) {
                busy_ = false;
                if (result) {
                    done(std::move(*result));
                    Q_EMIT changed();
                } else {
                    failWith(result.error());
                }
            });
    }

    /// It also forgets any error.
    Q_INVOKABLE void cancel();

    [[nodiscard]] bool isBusy() const { return busy_; }
    [[nodiscard]] const QString& error() const { return error_; }

Q_SIGNALS:
    void changed();
    void progressed();
    void failed(const QString& why);

private:
    void begin(const QString& stage);
    void failWith(const Error& error);
    /// On the worker.
    Progress progressFor(const std::stop_token& stop);

    bool busy_ = false;
    QString stage_;
    double progress_ = 0;
    QString error_;
    Worker worker_;
};

} // namespace centipede::ui
