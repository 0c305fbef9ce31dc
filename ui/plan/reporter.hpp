// Writes a report on what is open, or the study of a paper, in the background. GUI thread.
#pragma once

#include "ui/base_maps.hpp"
#include "ui/drill.hpp"
#include "ui/plan/plan_store.hpp"

namespace centipede::ui {

class Reporter : public QObject {
    Q_OBJECT
    QML_ELEMENT
    QML_UNCREATABLE("The workspace has it")
    Q_PROPERTY(centipede::ui::Job* job READ job CONSTANT)
    Q_PROPERTY(QUrl lastFile MEMBER lastFile_ NOTIFY written)

public:
    Reporter(Session& session, Drill& drill, const BaseMaps& baseMaps, const PlanStore& store);

    /// The suffix chooses the format.
    Q_INVOKABLE void writeReport(const QUrl& file);
    Q_INVOKABLE void writeStudy(const QUrl& file, const QString& paper = "centipede");
    Job* job() { return &job_; }

Q_SIGNALS:
    /// After the session's notice of it.
    void written();

private:
    void announce(const Path& file, const QString& more = {});

    Session& session_;
    Drill& drill_;
    const BaseMaps& baseMaps_;
    const PlanStore& store_;
    QUrl lastFile_;
    Job job_;
};

} // namespace centipede::ui
