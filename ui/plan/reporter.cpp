#include "ui/plan/reporter.hpp"

#include "core/base/text.hpp"
#include "core/live/services.hpp"
#include "core/study/study.hpp"
#include "ui/live/live_state.hpp"
#include "ui/wording.hpp"

namespace centipede::ui {

Reporter::Reporter(Session& session, Drill& drill, const BaseMaps& baseMaps, const PlanStore& store)
    : session_(session), drill_(drill), baseMaps_(baseMaps), store_(store) {
    connect(&job_, &Job::failed, this,
            [this](const QString& why) { Q_EMIT session_.noticed(why, true); });
}

void Reporter::announce(const Path& file, const QString& more) {
    Q_EMIT session_.noticed(tr("Wrote %1").arg(toQString(printable(file.native(), 500))) + more,
                            false);
    lastFile_ = QUrl::fromLocalFile(toQString(file.native()));
    Q_EMIT written();
}

void Reporter::writeReport(const QUrl& file) {
    if (!session_.hasPlan()) {
        return;
    }
    const Path path = file.toLocalFile().toStdString();
    using enum report::Drill::Ground;
    const SavedDrill attack = drill_.current();
    // A schedule that has been edited is repeated only by the plan's own file.
    const std::string source = session_.isRunning()
                                   ? (session_.siteFolder().root().filename() / "").native()
                                   : store_.fileName().toStdString();
    const report::Drill subject{
        .site = printable(session_.config()->name),
        .fleet = session_.fleet(),
        .request = session_.config()->plan,
        .plan = session_.sharedPlan(),
        .discs = attack.discs,
        .seed = attack.seed,
        .outcome = drill_.outcome(),
        .ground = session_.isLive()      ? Live
                  : session_.isRunning() ? Emulated
                                         : Rehearsal,
        .planArguments = {source},
        .replicas = session_.isLive() ? majorityIn(session_.view().live->overview) : std::nullopt,
        .caseFiles = session_.view().desk ? drive::censusIn(session_.view().desk->overview)
                                          : drive::Census()};
    const std::optional<SiteFolder> site =
        session_.isRunning() ? std::optional(session_.siteFolder()) : std::nullopt;
    const bool unsaved = !site && store_.isUnsaved();
    job_.start(
        tr("Writing the report"),
        [=, backdrop = baseMaps_.backdrop()](const Progress& progress) -> Result<bool> {
            CENTIPEDE_CHECK(site ? site->checkNotOwnFile(path) : Status());
            CENTIPEDE_CHECK(report::writeReports({&path, 1}, subject, backdrop, progress));
            return true;
        },
        [this, path, unsaved](bool) {
            announce(path, unsaved
                               ? u'\n' + tr("Save the plan too, so that the drill can be repeated.")
                               : QString());
        });
}

void Reporter::writeStudy(const QUrl& file, const QString& paper) {
    const Path path = file.toLocalFile().toStdString();
    job_.start(
        tr("Running the paper’s experiments"),
        [path, name = paper.toStdString()](const Progress& progress) -> Result<bool> {
            CENTIPEDE_CHECK(report::formatOfFile(path));
            CENTIPEDE_TRY(const study::Study found, study::studyNamed(name, {}, progress));
            CENTIPEDE_CHECK(report::writeDocument(path, study::writeUp(found)));
            return true;
        },
        [this, path](bool) { announce(path); });
}

} // namespace centipede::ui
