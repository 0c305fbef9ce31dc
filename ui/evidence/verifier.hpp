// Checks an export. It needs no site. GUI thread.
#pragma once

#include "ui/job.hpp"

#include <QUrl>
#include <QVariant>

namespace centipede {
struct Verification;
}

namespace centipede::ui {

class Verifier : public QObject {
    Q_OBJECT
    QML_ELEMENT
    QML_UNCREATABLE("The workspace has it")
    Q_PROPERTY(centipede::ui::Job* job READ job CONSTANT)
    Q_PROPERTY(QString folder MEMBER folder_ NOTIFY changed)
    /// The fingerprint that the export must have; empty for any.
    Q_PROPERTY(QString expected MEMBER expected_ NOTIFY changed)
    Q_PROPERTY(bool checked MEMBER checked_ NOTIFY changed)
    Q_PROPERTY(QString fingerprint MEMBER fingerprint_ NOTIFY changed)
    Q_PROPERTY(QStringList findings MEMBER findings_ NOTIFY changed)
    /// Each has name and value.
    Q_PROPERTY(QVariantList facts MEMBER facts_ NOTIFY changed)
    /// Each has label, text and gaps.
    Q_PROPERTY(QVariantList cameras MEMBER cameras_ NOTIFY changed)

public:
    Q_INVOKABLE void verify(const QUrl& folder);
    /// Checks the same export again, against this fingerprint.
    Q_INVOKABLE void expect(const QString& fingerprint);
    Job* job() { return &job_; }

Q_SIGNALS:
    void changed();
    void started();

private:
    void show(const Verification& found);

    QString folder_;
    QString expected_;
    bool checked_ = false;
    QString fingerprint_;
    QStringList findings_;
    QVariantList facts_;
    QVariantList cameras_;
    Job job_;
};

} // namespace centipede::ui
