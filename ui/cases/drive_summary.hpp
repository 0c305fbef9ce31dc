// How much the drive has, what deduplication has saved, and what a drill would do to it. GUI
// thread.
#pragma once

#include "ui/drill.hpp"

namespace centipede::ui {

class DriveSummary : public QObject {
    Q_OBJECT
    QML_ELEMENT
    QML_UNCREATABLE("The workspace has it")
    /// Every version counts.
    Q_PROPERTY(int files MEMBER files_ NOTIFY changed)
    Q_PROPERTY(QString put MEMBER put_ NOTIFY changed)
    Q_PROPERTY(QString saved MEMBER saved_ NOTIFY changed)
    /// 0 centralised, 1 semi-distributed, 2 distributed, 3 off.
    Q_PROPERTY(int scheme MEMBER scheme_ NOTIFY changed)
    Q_PROPERTY(QString safety MEMBER safety_ NOTIFY changed)
    /// Some files cannot be read now.
    Q_PROPERTY(bool troubled MEMBER troubled_ NOTIFY changed)
    /// Empty without a drill, or without files.
    Q_PROPERTY(QString forecast MEMBER forecast_ NOTIFY changed)
    Q_PROPERTY(bool threatened MEMBER threatened_ NOTIFY changed)

public:
    DriveSummary(Session& session, Drill& drill);

Q_SIGNALS:
    void changed();
    /// Every file can be read again.
    void recovered();

private:
    void refresh();

    Session& session_;
    Drill& drill_;
    int files_ = 0;
    QString put_;
    QString saved_;
    int scheme_ = 0;
    QString safety_;
    /// What that was worked out from, which takes a while.
    std::string judged_;
    bool troubled_ = false;
    QString forecast_;
    bool threatened_ = false;
};

} // namespace centipede::ui
