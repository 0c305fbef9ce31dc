// The operator's messages, which it collects for as long as a site is open. GUI thread.
#pragma once

#include "ui/cases/drive_user.hpp"
#include "ui/job.hpp"

namespace centipede::ui {

class Inbox : public Clerk {
    Q_OBJECT
    QML_ELEMENT
    QML_UNCREATABLE("The workspace has it")
    /// While it is, they are collected more often.
    Q_PROPERTY(bool watched READ isWatched WRITE setWatched NOTIFY changed)
    /// Each has id, incoming, other, time, text, file, size, state and explanation. The newest
    /// first.
    Q_PROPERTY(QVariantList messages MEMBER messages_ NOTIFY messagesChanged)
    Q_PROPERTY(int unread MEMBER unread_ NOTIFY messagesChanged)
    Q_PROPERTY(QString problem MEMBER problem_ NOTIFY changed)
    /// A node's id, or empty.
    Q_PROPERTY(QString station MEMBER station_ NOTIFY changed)
    Q_PROPERTY(centipede::ui::Job* sending READ sending CONSTANT)

public:
    explicit Inbox(DriveUser& user);

    /// The file may be empty.
    Q_INVOKABLE void send(const QString& to, const QString& text, const QUrl& file);
    /// The range has from and to, as text.
    Q_INVOKABLE void sendClip(const QString& to, const QString& text, int camera,
                              const QVariantMap& range);
    Q_INVOKABLE [[nodiscard]] QStringList labelsOf(const QList<int>& cameras) const;
    Q_INVOKABLE void markRead(const QString& id);
    Q_INVOKABLE void saveAttachment(const QString& id, const QUrl& file);
    Q_INVOKABLE void erase(const QString& id);
    Q_INVOKABLE void setStation(const QString& node);
    Q_INVOKABLE void collect();

    [[nodiscard]] bool isWatched() const { return watched_; }
    void setWatched(bool watched);
    Job* sending() { return &sending_; }

Q_SIGNALS:
    void changed();
    void messagesChanged();

private:
    struct Collection;

    void show(const Collection& collection);
    template <class Work>
    void post(Work work);
    /// `deed` takes the post and the message. Its text, if it gives any, is announced.
    template <class Deed>
    void handle(const QString& id, const Deed& deed);

    DriveUser& user_;
    std::shared_ptr<DriveLine> line_;
    bool watched_ = false;
    bool collecting_ = false;
    bool stale_ = false;
    QVariantList messages_;
    int unread_ = 0;
    QString problem_;
    QString station_;
    QTimer timer_;
    Job sending_;
    Worker worker_;
};

} // namespace centipede::ui
