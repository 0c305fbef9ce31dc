// What an operator asks of a site's coordinator. Each request ends in `finished`. GUI thread.
#pragma once

#include "ui/clerk.hpp"
#include "ui/job.hpp"
#include "ui/session.hpp"

#include <QUrl>

namespace centipede::proto {
class Command;
}

namespace centipede::ui {

class LiveDesk : public Clerk {
    Q_OBJECT
    QML_ELEMENT
    QML_UNCREATABLE("The workspace has it")
    Q_PROPERTY(QString hostName READ hostName CONSTANT)

public:
    explicit LiveDesk(Session& session);

    /// These make a folder, in the console's own unless one is named, and open it. `form` has what
    /// was typed, by the names of the dialog's fields.
    Q_INVOKABLE void create(const QVariantMap& form);
    Q_INVOKABLE void join(const QVariantMap& form);
    /// From a backup, or from one share of a recovery kit and the others in its folder. With an
    /// address, a backup makes a further coordinator.
    Q_INVOKABLE void restore(const QUrl& file, const QVariantMap& form);
    Q_INVOKABLE void unlockFolder(const QString& folder, const QString& passphrase);
    Q_INVOKABLE void writeKit(const QVariantMap& form);
    Q_INVOKABLE void writeBackup(const QUrl& file);

    Q_INVOKABLE void addCamera(const QVariantMap& form);
    Q_INVOKABLE void moveCamera(const QString& id, const QString& position);
    Q_INVOKABLE void setPriority(const QString& id, const QString& priority);
    /// Empty for the site's.
    Q_INVOKABLE void setCode(const QString& id, const QString& code);
    Q_INVOKABLE void retire(const QString& id);
    Q_INVOKABLE void revoke(const QString& id);
    Q_INVOKABLE void lock(const QList<int>& cameras, const QVariantMap& form);
    Q_INVOKABLE void release(qulonglong lock);
    /// Zero for all of them.
    Q_INVOKABLE void acknowledge(qulonglong alert);
    Q_INVOKABLE void check();
    Q_INVOKABLE void addUser(const QString& name, int rank, bool reader);
    Q_INVOKABLE void setRank(const QString& name, int rank);
    Q_INVOKABLE void setReader(const QString& name, bool reader);
    Q_INVOKABLE void removeUser(const QString& name);
    Q_INVOKABLE void setSetting(const QString& name, const QString& text);
    Q_INVOKABLE void setReplicas(int count);
    Q_INVOKABLE void allowReplica(const QString& id, bool allowed);
    Q_INVOKABLE void addCarrier(const QVariantMap& form);
    Q_INVOKABLE void addArchive(const QVariantMap& form);
    Q_INVOKABLE void setArchiving(const QString& name, const QString& text);
    Q_INVOKABLE void archiveAllOf(const QString& id, bool all);
    Q_INVOKABLE void handOver();
    Q_INVOKABLE void forgetCoordinator(const QString& address);

    [[nodiscard]] static QString hostName();

Q_SIGNALS:
    void invited(const QString& line, const QString& text);
    /// A new site is opening, and has no recovery kit yet.
    void created();

private:
    void send(const Result<proto::Command>& command);
    /// `make` fills the folder, off the GUI thread.
    void makeAndOpen(
        const QVariantMap& form,
        const std::function<Status(const Path&, const std::string&, const std::stop_token&)>& make,
        bool isNew = false);
    void announce(const QString& text);

    Session& session_;
    Job job_;
};

} // namespace centipede::ui
