// Files on their way into the drive and out of it, one batch after another. GUI thread.
#pragma once

#include "ui/cases/drive_user.hpp"
#include "ui/job.hpp"

#include <deque>

namespace centipede::ui {

class CaseTransfers : public Clerk {
    Q_OBJECT
    QML_ELEMENT
    QML_UNCREATABLE("The workspace has it")
    /// Cancelling it cancels those that wait too.
    Q_PROPERTY(centipede::ui::Job* job READ job CONSTANT)
    /// For `put`: 0 routine, 1 important, 2 critical.
    Q_PROPERTY(int importance MEMBER importance_ NOTIFY changed)

public:
    static constexpr std::size_t mostWaiting = 100;

    struct Outcome {
        QString text;
        bool bad = false;
    };

    explicit CaseTransfers(DriveUser& user);

    /// Files and folders of this computer, into that folder of the drive.
    Q_INVOKABLE void put(const QList<QUrl>& files, const QString& folder);
    /// These two make the case if need be. The form has case and importance, and for clips from and
    /// to.
    Q_INVOKABLE void addFile(const QUrl& file, const QVariantMap& form);
    Q_INVOKABLE void addClips(const QList<int>& cameras, const QVariantMap& form);
    /// Version 0 is the latest. A folder is made within `output`.
    Q_INVOKABLE void get(const QString& path, int version, const QUrl& output, bool folder);
    Q_INVOKABLE [[nodiscard]] static QUrl suggestFile(const QString& name);
    Q_INVOKABLE [[nodiscard]] static QString nameOf(const QUrl& file) { return file.fileName(); }

    Job* job() { return &job_; }

Q_SIGNALS:
    void changed();
    /// A batch has ended, well or not.
    void ended();
    /// What was asked for was not begun.
    void refused(const QString& why);

private:
    using Batch = std::function<Result<Outcome>(const Progress&)>;

    void enqueue(Result<Batch> batch);
    void startNext();

    DriveUser& user_;
    std::shared_ptr<DriveLine> line_;
    int importance_ = 0;
    std::deque<Batch> waiting_;
    Job job_;
};

} // namespace centipede::ui
