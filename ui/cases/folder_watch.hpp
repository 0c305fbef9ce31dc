// The operator's watched folders, whose files it puts for as long as a site is open. GUI thread.
#pragma once

#include "ui/cases/drive_user.hpp"

namespace centipede::ui {

class FolderWatch : public Clerk {
    Q_OBJECT
    QML_ELEMENT
    QML_UNCREATABLE("The workspace has it")
    /// Each has folder, path and importance.
    Q_PROPERTY(QVariantList folders MEMBER folders_ NOTIFY foldersChanged)
    /// What the last look at them could not put.
    Q_PROPERTY(QString problem MEMBER problem_ NOTIFY changed)

public:
    explicit FolderWatch(DriveUser& user);

    Q_INVOKABLE void add(const QUrl& folder, const QString& path, int importance);
    Q_INVOKABLE void remove(const QString& folder);

Q_SIGNALS:
    void foldersChanged();
    void changed();

private:
    void restart();
    void sweep();

    DriveUser& user_;
    std::shared_ptr<DriveLine> line_;
    QVariantList folders_;
    QString problem_;
    QTimer timer_;
    Worker worker_;
};

} // namespace centipede::ui
