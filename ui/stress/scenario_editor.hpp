// The stress scenario that is being built. A draft of it outlives the console. GUI thread.
#pragma once

#include "core/stress/scenario.hpp"
#include "ui/session.hpp"

#include <QGeoCoordinate>

namespace centipede::ui {

class ScenarioEditor : public QObject {
    Q_OBJECT
    QML_ELEMENT
    QML_UNCREATABLE("The workspace has it")
    /// Each has key and name.
    Q_PROPERTY(QVariantList shipped READ shipped CONSTANT)
    /// The titles of the kinds of step.
    Q_PROPERTY(QStringList kinds READ kinds CONSTANT)
    Q_PROPERTY(QString name READ name NOTIFY changed)
    Q_PROPERTY(QString description READ description NOTIFY changed)
    Q_PROPERTY(double length READ length NOTIFY changed)
    Q_PROPERTY(int mostCameras READ mostCameras NOTIFY changed)
    /// It has changes that are in no file.
    Q_PROPERTY(bool unsaved MEMBER unsaved_ NOTIFY changed)
    /// Each has title, text, at, length, harmless, placed and fields.
    Q_PROPERTY(QVariantList steps READ steps NOTIFY changed)
    /// These, and a step's fields, each have key, label, hint and value.
    Q_PROPERTY(QVariantList settings READ settings NOTIFY changed)
    Q_PROPERTY(QVariantList limits READ limits NOTIFY changed)
    /// Where its steps fall on the open site, as {centre, radius}.
    Q_PROPERTY(QVariantList discs READ discs NOTIFY changed)
    /// Why it cannot run on a live site; empty if it can.
    Q_PROPERTY(QString liveObstacle READ liveObstacle NOTIFY changed)

public:
    explicit ScenarioEditor(Session& session);

    Q_INVOKABLE void openShipped(const QString& key);
    Q_INVOKABLE void openFile(const QUrl& file);
    Q_INVOKABLE void startAfresh();
    Q_INVOKABLE void save(const QUrl& file);
    /// A file in the user's documents, named for the scenario.
    Q_INVOKABLE [[nodiscard]] QUrl suggestFile(const QString& suffix) const;

    /// After the last. Returns its index, or -1.
    Q_INVOKABLE int addStep(int kind);
    Q_INVOKABLE void removeStep(int step);
    /// These return what is wrong with the text, if anything.
    Q_INVOKABLE QString setStepField(int step, const QString& key, const QString& text);
    Q_INVOKABLE QString setField(const QString& key, const QString& text);
    Q_INVOKABLE void placeStep(int step, const QGeoCoordinate& place);

    [[nodiscard]] const stress::Scenario& scenario() const { return scenario_; }
    [[nodiscard]] static QVariantList shipped();
    [[nodiscard]] static QStringList kinds();
    [[nodiscard]] QString name() const;
    [[nodiscard]] QString description() const;
    [[nodiscard]] double length() const { return scenario_.length(); }
    [[nodiscard]] int mostCameras() const { return static_cast<int>(scenario_.mostCameras); }
    [[nodiscard]] QVariantList steps() const;
    [[nodiscard]] QVariantList settings() const;
    [[nodiscard]] QVariantList limits() const;
    [[nodiscard]] QVariantList discs() const;
    [[nodiscard]] QString liveObstacle() const;

Q_SIGNALS:
    void changed();
    /// Another scenario has taken its place.
    void opened();

private:
    void adopt(Result<stress::Scenario> scenario);
    QString edited(const Status& status);

    Session& session_;
    stress::Scenario scenario_;
    bool unsaved_ = false;
};

} // namespace centipede::ui
