// One folder of the drive, the entry that is chosen in it, and changes to either. GUI thread.
#pragma once

#include "ui/cases/drive_user.hpp"

namespace centipede::proto {
class DriveReply;
class DriveRequest;
} // namespace centipede::proto

namespace centipede::ui {

class CaseBrowser : public Clerk {
    Q_OBJECT
    QML_ELEMENT
    QML_UNCREATABLE("The workspace has it")
    /// While it is, others' changes show within seconds.
    Q_PROPERTY(bool watched READ isWatched WRITE setWatched NOTIFY changed)
    Q_PROPERTY(QString folder READ folder NOTIFY changed)
    Q_PROPERTY(bool loaded MEMBER loaded_ NOTIFY changed)
    Q_PROPERTY(bool writable MEMBER writable_ NOTIFY changed)
    Q_PROPERTY(QString problem MEMBER problem_ NOTIFY changed)
    /// Each has path, name, folder, owner, size, changed and shared. Folders come first.
    Q_PROPERTY(QVariantList entries MEMBER entries_ NOTIFY entriesChanged)
    /// Empty, or one of those with versions, access, everyone, grants, inherited, and managed if
    /// they may remove it and set its list.
    Q_PROPERTY(QVariantMap chosen READ chosen NOTIFY chosenChanged)

public:
    explicit CaseBrowser(DriveUser& user);

    Q_INVOKABLE void openFolder(const QString& path);
    /// An empty path chooses none.
    Q_INVOKABLE void choose(const QString& path);
    Q_INVOKABLE void refresh();

    Q_INVOKABLE void makeFolder(const QString& name);
    /// Version 0 is all of it.
    Q_INVOKABLE void remove(const QString& path, int version);
    /// Levels are 0 for none, 1 to read and 2 to write. `grants` has them by name.
    Q_INVOKABLE void setAccess(const QString& path, int everyone, const QVariantMap& grants);
    /// In the order of DriveSummary's schemes.
    Q_INVOKABLE void setScheme(int scheme);

    [[nodiscard]] bool isWatched() const { return timer_.isActive(); }
    void setWatched(bool watched);
    [[nodiscard]] const QString& folder() const { return folder_; }
    [[nodiscard]] const QVariantMap& chosen() const { return chosen_; }

Q_SIGNALS:
    void changed();
    void entriesChanged();
    void chosenChanged();

private:
    struct Listing;

    void show(const Listing& listing);
    void setChosen(const QVariantMap& chosen);
    /// A form shows its own failure.
    void change(const proto::DriveRequest& request, bool fromForm);

    DriveUser& user_;
    std::shared_ptr<DriveLine> line_;
    QString folder_ = QStringLiteral("/");
    QString chosenPath_;
    bool loaded_ = false;
    bool writable_ = true;
    bool listing_ = false;
    bool stale_ = false;
    QString problem_;
    QVariantList entries_;
    QVariantMap chosen_;
    QTimer timer_;
    Worker worker_;
};

} // namespace centipede::ui
