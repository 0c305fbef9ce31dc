// The plan that is open: each change to it, the replanning that follows, and undo. GUI thread.
#pragma once

#include "core/planning/replanning.hpp"
#include "ui/job.hpp"
#include "ui/plan/plan_store.hpp"

#include <QGeoCoordinate>
#include <QUndoStack>

namespace centipede::ui {

class PlanEditor : public QObject {
    Q_OBJECT
    QML_ELEMENT
    QML_UNCREATABLE("The workspace has it")
    Q_PROPERTY(centipede::ui::Job* job READ job CONSTANT)
    Q_PROPERTY(centipede::ui::PlanStore* store READ store CONSTANT)
    /// The open plan's or site's request, as text, by the names of the command line's options.
    Q_PROPERTY(QVariantMap options READ options NOTIFY changed)
    /// Each has name and title.
    Q_PROPERTY(QVariantList strategies READ strategies CONSTANT)
    /// How many shards the last change moved.
    Q_PROPERTY(QString movement READ movement NOTIFY changed)
    /// Empty where there is nothing to undo or redo.
    Q_PROPERTY(QString undoText READ undoText NOTIFY changed)
    Q_PROPERTY(QString redoText READ redoText NOTIFY changed)

public:
    explicit PlanEditor(Session& session);

    /// `from` is the file that it was read from, if any.
    void open(SiteConfig config, const Path& from = {});
    void openFile(const Path& path);
    /// Stops the running site, and opens its cameras and schedule as a plan.
    Q_INVOKABLE void openRunningSite();
    Q_INVOKABLE void emulate();

    /// These return the new camera's index, or what is wrong with the text.
    Q_INVOKABLE int addCamera(const QGeoCoordinate& position);
    Q_INVOKABLE QString setField(int camera, const QString& field, const QString& text);
    Q_INVOKABLE QString setOption(const QString& option, const QString& text);
    Q_INVOKABLE void moveCamera(int camera, const QGeoCoordinate& position);
    Q_INVOKABLE void removeCamera(int camera);
    /// With no regard to where the shards are now.
    Q_INVOKABLE void planAfresh();
    /// Takes up planning that was cancelled.
    Q_INVOKABLE void resume();
    /// A change whose plan is known already.
    void adopt(const QString& what, SiteConfig config, std::shared_ptr<const Plan> plan);

    Q_INVOKABLE void undo() { history_.undo(); }
    Q_INVOKABLE void redo() { history_.redo(); }

    Job* job() { return &job_; }
    PlanStore* store() { return &store_; }
    [[nodiscard]] QVariantMap options() const;
    [[nodiscard]] static QVariantList strategies();
    [[nodiscard]] QString movement() const;
    [[nodiscard]] QString undoText() const { return history_.undoText(); }
    [[nodiscard]] QString redoText() const { return history_.redoText(); }

Q_SIGNALS:
    void changed();

private:
    /// The plan as it is after one change. Undo goes back to its schedule too.
    struct Step {
        std::shared_ptr<const SiteConfig> config;
        /// Null until it has been found.
        std::shared_ptr<const Plan> plan;
        /// What to move few shards from, until then.
        std::shared_ptr<const EarlierPlan> earlier;
        std::optional<Movement> movement;
    };
    class Change;

    [[nodiscard]] bool isCamera(int camera) const;
    [[nodiscard]] SiteConfig copy() const;
    void change(const QString& what, SiteConfig config);
    void push(const QString& what, Step step);
    void show(std::shared_ptr<Step> step);
    void close();

    Session& session_;
    std::shared_ptr<Step> step_;
    QUndoStack history_;
    PlanStore store_{session_};
    Job opening_;
    Job job_;
};

} // namespace centipede::ui
