// Saves all of a camera's footage as MP4, in the background. GUI thread.
#pragma once

#include "ui/session.hpp"

namespace centipede {
struct Retrieval;
}

namespace centipede::ui {

class Saver : public QObject {
    Q_OBJECT
    QML_ELEMENT
    QML_UNCREATABLE("The workspace has it")
    Q_PROPERTY(bool busy READ isBusy NOTIFY changed)

public:
    explicit Saver(Session& session);

    Q_INVOKABLE void save(int camera, const QUrl& file);
    Q_INVOKABLE void cancel();
    /// A file in the user's videos folder, named for the camera.
    Q_INVOKABLE [[nodiscard]] QUrl suggestFile(int camera) const;

    [[nodiscard]] bool isBusy() const { return busy_; }
    /// What the last save wrote.
    [[nodiscard]] const QStringList& files() const { return files_; }

Q_SIGNALS:
    void changed();

private:
    static QString describe(const Retrieval& saved);

    Session& session_;
    bool busy_ = false;
    QStringList files_;
    Worker worker_;
};

} // namespace centipede::ui
