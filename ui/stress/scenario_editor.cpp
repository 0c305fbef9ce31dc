#include "ui/stress/scenario_editor.hpp"

#include "core/base/text.hpp"
#include "core/stress/places.hpp"
#include "core/stress/runner.hpp"
#include "core/stress/scenario_file.hpp"
#include "ui/wording.hpp"

#include <QDir>
#include <QRegularExpression>
#include <QSettings>
#include <QStandardPaths>

namespace centipede::ui {
namespace {

constexpr QLatin1StringView scenarioDraftKey("scenarioDraft");

template <class Subject>
QVariantList listFields(const Subject& subject, std::span<const stress::Field> fields) {
    QVariantList listed;
    for (const stress::Field& field : fields) {
        listed.append(QVariantMap{{"key", toQString(field.key)},
                                  {"label", toQString(field.label)},
                                  {"hint", toQString(field.hint)},
                                  {"value", toQString(fieldText(subject, field.key))}});
    }
    return listed;
}

QString keepUnitsTogether(QString text) {
    static const QRegularExpression beforeUnit(QStringLiteral("(?<=\\d) "));
    return text.replace(beforeUnit, QChar(QChar::Nbsp));
}

bool hasPlace(const stress::Step& step) {
    return std::ranges::contains(kindOf(step).fields, "place", &stress::Field::key);
}

} // namespace

ScenarioEditor::ScenarioEditor(Session& session) : session_(session) {
    connect(&session_, &Session::fleetChanged, this, &ScenarioEditor::changed);
    Result<stress::Scenario> draft =
        stress::parseScenario(QSettings().value(scenarioDraftKey).toString().toStdString());
    unsaved_ = draft.has_value();
    scenario_ = (draft ? draft : stress::loadScenario(stress::shippedScenarios().front()))
                    .value_or(scenario_);
}

void ScenarioEditor::adopt(Result<stress::Scenario> scenario) {
    if (!scenario) {
        Q_EMIT session_.noticed(sentence(scenario.error().message), true);
        return;
    }
    scenario_ = std::move(*scenario);
    unsaved_ = false;
    QSettings().remove(scenarioDraftKey);
    Q_EMIT opened();
    Q_EMIT changed();
}

QString ScenarioEditor::edited(const Status& status) {
    if (!status) {
        return sentence(status.error().message);
    }
    unsaved_ = true;
    QSettings().setValue(scenarioDraftKey, toQString(formatScenario(scenario_)));
    Q_EMIT changed();
    return {};
}

void ScenarioEditor::openShipped(const QString& key) {
    adopt(stress::loadScenario(key.toStdString()));
}

void ScenarioEditor::openFile(const QUrl& file) {
    adopt(stress::loadScenario(file.toLocalFile().toStdString()));
}

void ScenarioEditor::startAfresh() {
    adopt(
        stress::Scenario{.name = tr("New scenario").toStdString(), .limits = {.footageLostS = 0}});
}

void ScenarioEditor::save(const QUrl& file) {
    const Status saved = checkScenario(scenario_).and_then(
        [&] { return saveScenario(file.toLocalFile().toStdString(), scenario_); });
    if (saved) {
        unsaved_ = false;
        QSettings().remove(scenarioDraftKey);
        Q_EMIT changed();
    }
    Q_EMIT session_.noticed(
        saved ? tr("Wrote %1\nIt also runs with centipede stress.").arg(file.toLocalFile())
              : sentence(saved.error().message),
        !saved);
}

QUrl ScenarioEditor::suggestFile(const QString& suffix) const {
    const QDir documents(QStandardPaths::writableLocation(QStandardPaths::DocumentsLocation));
    return QUrl::fromLocalFile(
        (documents.exists() ? documents : QDir::home())
            .filePath(toQString(lowerAscii(plainName(scenario_.name))) + suffix));
}

int ScenarioEditor::addStep(int kind) {
    if (scenario_.steps.size() >= stress::maxSteps) {
        Q_EMIT session_.noticed(tr("A scenario has at most %1 steps.").arg(stress::maxSteps), true);
        return -1;
    }
    if (static_cast<std::size_t>(kind) >= stress::stepKinds().size()) {
        return -1;
    }
    const double at = scenario_.steps.empty()
                          ? 2
                          : std::min(scenario_.length() + 5, stress::longestScenarioS - 60);
    scenario_.steps.push_back(usualStep(static_cast<stress::Step::Kind>(kind), at));
    edited({});
    return static_cast<int>(scenario_.steps.size()) - 1;
}

void ScenarioEditor::removeStep(int step) {
    if (static_cast<std::size_t>(step) < scenario_.steps.size()) {
        scenario_.steps.erase(scenario_.steps.begin() + step);
        edited({});
    }
}

QString ScenarioEditor::setStepField(int step, const QString& key, const QString& text) {
    const auto index = static_cast<std::size_t>(step);
    return index < scenario_.steps.size()
               ? edited(stress::setField(scenario_.steps[index], key.toStdString(),
                                         text.toStdString()))
               : QString();
}

QString ScenarioEditor::setField(const QString& key, const QString& text) {
    return edited(stress::setField(scenario_, key.toStdString(), text.toStdString()));
}

void ScenarioEditor::placeStep(int step, const QGeoCoordinate& place) {
    setStepField(step, "place",
                 toQString(fmt::format("{:.5f},{:.5f}", place.latitude(), place.longitude())));
}

QVariantList ScenarioEditor::shipped() {
    QVariantList listed;
    for (const std::string& key : stress::shippedScenarios()) {
        listed.append(QVariantMap{
            {"key", toQString(key)},
            {"name", toQString(stress::loadScenario(key).value_or(stress::Scenario()).name)}});
    }
    return listed;
}

QStringList ScenarioEditor::kinds() {
    QStringList titles;
    for (const stress::StepKind& kind : stress::stepKinds()) {
        titles += toQString(kind.title);
    }
    return titles;
}

QString ScenarioEditor::name() const {
    return toQString(scenario_.name);
}

QString ScenarioEditor::description() const {
    return toQString(scenario_.description);
}

QVariantList ScenarioEditor::steps() const {
    QVariantList listed;
    for (const stress::Step& step : scenario_.steps) {
        listed.append(QVariantMap{{"title", toQString(kindOf(step).title)},
                                  {"text", keepUnitsTogether(toQString(describe(step)))},
                                  {"at", step.at},
                                  {"length", step.length},
                                  {"harmless", step.isHarmless()},
                                  {"placed", hasPlace(step)},
                                  {"fields", listFields(step, kindOf(step).fields)}});
    }
    return listed;
}

QVariantList ScenarioEditor::settings() const {
    return listFields(scenario_, stress::settingFields());
}

QVariantList ScenarioEditor::limits() const {
    return listFields(scenario_, stress::limitFields());
}

QVariantList ScenarioEditor::discs() const {
    QVariantList discs;
    for (const stress::Step& step : scenario_.steps) {
        const int stages = step.kind == stress::Step::Kind::MovingAttack ? 5 : 1;
        if (session_.hasPlan() && step.kind == stress::Step::Kind::Patrol) {
            for (const double stop : {0, 1}) {
                discs.append(
                    outlineOf({discOf(step, session_.fleet(), session_.plan(), stop).centre}));
            }
            continue;
        }
        for (int stage = 0; session_.hasPlan() && hasPlace(step) && stage < stages; ++stage) {
            discs.append(outlineOf(discOf(step, session_.fleet(), session_.plan(), stage / 4.0)));
        }
    }
    return discs;
}

QString ScenarioEditor::liveObstacle() const {
    const Result<stress::Scenario> harmless = harmlessPartOf(scenario_);
    return harmless ? QString() : sentence(harmless.error().message);
}

} // namespace centipede::ui
