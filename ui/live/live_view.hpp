// What the console shows of a running site: its alerts, locks, users and settings. GUI thread.
#pragma once

#include "ui/selection.hpp"
#include "ui/session.hpp"

namespace centipede::ui {

class LiveView : public QObject {
    Q_OBJECT
    QML_ELEMENT
    QML_UNCREATABLE("The workspace has it")
    /// The site is live.
    Q_PROPERTY(bool active MEMBER active_ NOTIFY changed)
    Q_PROPERTY(bool home MEMBER home_ NOTIFY changed)
    /// This console runs a live site's only coordinator.
    Q_PROPERTY(bool hosting MEMBER hosting_ NOTIFY changed)
    Q_PROPERTY(bool anyLost MEMBER anyLost_ NOTIFY changed)
    Q_PROPERTY(bool mayOperate MEMBER mayOperate_ NOTIFY changed)
    Q_PROPERTY(bool mayRelease MEMBER mayRelease_ NOTIFY changed)
    Q_PROPERTY(bool mayAdminister MEMBER mayAdminister_ NOTIFY changed)
    /// Why the site's safety cannot be told; empty if it can.
    Q_PROPERTY(QString doubt MEMBER doubt_ NOTIFY changed)
    Q_PROPERTY(QString standing MEMBER standing_ NOTIFY changed)
    Q_PROPERTY(QString healing MEMBER healing_ NOTIFY changed)
    Q_PROPERTY(int unseenAlerts MEMBER unseenAlerts_ NOTIFY changed)
    Q_PROPERTY(QVariantMap settings MEMBER settings_ NOTIFY changed)
    /// Of the selected camera: id, retired, revoked, unfit, facts, priority, ownCode and
    /// protection.
    Q_PROPERTY(QVariantMap camera MEMBER camera_ NOTIFY cameraChanged)
    /// Each has id, text, time, lasting, seen, grave, camera and perhaps area.
    Q_PROPERTY(QVariantList alerts MEMBER alerts_ NOTIFY alertsChanged)
    /// Each has centre, radius and time.
    Q_PROPERTY(QVariantList areas MEMBER areas_ NOTIFY alertsChanged)
    /// Each has id, text and time.
    Q_PROPERTY(QVariantList locks MEMBER locks_ NOTIFY locksChanged)
    /// Each has name, rank and reader.
    Q_PROPERTY(QVariantList users MEMBER users_ NOTIFY usersChanged)

    /// Each has id, state and available.
    Q_PROPERTY(QVariantList carriers MEMBER carriers_ NOTIFY changed)

public:
    LiveView(Session& session, Selection& selection);

Q_SIGNALS:
    void changed();
    void cameraChanged();
    void alertsChanged();
    void locksChanged();
    void usersChanged();

private:
    void refresh();
    void listAlerts(const LiveState& state);
    void listCharter(const LiveState& state);
    void describeCamera(const LiveState& state);

    Session& session_;
    Selection& selection_;
    bool running_ = false;
    bool active_ = false;
    bool mayRelease_ = false;
    bool home_ = false;
    bool hosting_ = false;
    bool anyLost_ = false;
    bool mayOperate_ = false;
    bool mayAdminister_ = false;
    QString doubt_;
    QString standing_;
    QString healing_;
    int unseenAlerts_ = 0;
    QVariantMap settings_;
    QVariantMap camera_;
    QVariantList alerts_;
    QVariantList areas_;
    QVariantList locks_;
    QVariantList users_;
    QVariantList carriers_;
};

} // namespace centipede::ui
