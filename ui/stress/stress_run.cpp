#include "ui/stress/stress_run.hpp"

#include "core/base/text.hpp"
#include "core/stress/runner.hpp"
#include "core/stress/write_up.hpp"
#include "maps/viewport.hpp"
#include "ui/chart_view.hpp"
#include "ui/wording.hpp"

#include <QDateTime>
#include <QTemporaryDir>

namespace centipede::ui {
namespace {

using MarkerState = maps::Marker::State;

std::vector<MarkerState> statesOf(const EmulatedSite& site) {
    const SiteSnapshot now = site.snapshot();
    std::vector<MarkerState> states;
    for (std::size_t node = 0;
         node < now.cameras.size() && site.config().fleet[node].post == Post::None; ++node) {
        if (now.cameras[node].destroyed) {
            states.push_back(MarkerState::Destroyed);
        } else if (now.health.cameras[node].state == CameraHealth::State::Silent) {
            states.push_back(MarkerState::Silent);
        } else {
            states.push_back(site.config().fleet[node].storageOnly ? MarkerState::Store
                                                                   : MarkerState::Recording);
        }
    }
    return states;
}

/// A console that was killed leaves its copy behind. No test lasts a day.
void removeOldCopies(const QDir& copies) {
    for (const QFileInfo& copy : copies.entryInfoList({"copy-*"}, QDir::Dirs)) {
        if (copy.lastModified().addDays(1) < QDateTime::currentDateTime()) {
            QDir(copy.filePath()).removeRecursively();
        }
    }
}

} // namespace

StressRun::StressRun(Session& session, const ScenarioEditor& editor, const BaseMaps& baseMaps,
                     const maps::MapScene& siteScene)
    : session_(session), editor_(editor), baseMaps_(baseMaps), siteScene_(siteScene) {
    connect(&session_, &Session::closing, this, &StressRun::dismiss);
    connect(&writing_, &Job::failed, this,
            [this](const QString& why) { Q_EMIT session_.noticed(why, true); });
}

StressRun::~StressRun() = default;

void StressRun::showFleet(const Fleet& fleet) {
    std::vector<maps::MapCamera> cameras;
    for (const Camera& camera : fleet) {
        cameras.push_back({maps::toWorld(camera.position), toQString(printable(camera.label()))});
    }
    scene_.setSite(std::move(cameras), nullptr, {});
    scene_.setBaseMap(siteScene_.baseMap(), siteScene_.tiles(), siteScene_.credit());
}

void StressRun::showSite() {
    if (!shown_) {
        showFleet(session_.fleet());
        scene_.setStates(siteScene_.states());
    }
}

void StressRun::dismiss() {
    job_.cancel();
    shown_ = false;
    seconds_ = 0;
    loadText_.clear();
    samples_.clear();
    charts_.clear();
    struck_.clear();
    cutOff_.clear();
    vehicles_.clear();
    scene_.setLinks({});
    scene_.setPins({});
    outcome_.reset();
    verdict_.clear();
    checks_.clear();
    casualties_.clear();
    Q_EMIT sampled();
    Q_EMIT discsChanged();
    Q_EMIT changed();
}

void StressRun::begin(const Fleet& fleet, bool live) {
    dismiss();
    showFleet(fleet);
    shown_ = true;
    live_ = live;
    drawCharts();
    Q_EMIT changed();
}

void StressRun::pass(const std::stop_token& stop, const stress::Moment& moment,
                     std::vector<MarkerState> states) {
    QMetaObject::invokeMethod(
        this,
        [this, stop, moment, states = std::move(states)] {
            if (!stop.stop_requested()) {
                scene_.setStates(live_ ? siteScene_.states() : states);
                show(moment);
            }
        },
        Qt::QueuedConnection);
}

void StressRun::runOnCopy() {
    if (!session_.hasPlan()) {
        return;
    }
    SiteConfig config = *session_.config();
    config.schedule = session_.plan().schedule;
    config =
        drawCameras(session_.withChosenVideo(std::move(config)), editor_.scenario().mostCameras);
    begin(config.fleet, false);
    job_.start(
        tr("Making a copy of the site"),
        [this, config, scenario = editor_.scenario(), copies = session_.dataFolder() / "stress"](
            const Progress& progress) -> Result<stress::Outcome> {
            CENTIPEDE_CHECK(makeFolders(copies));
            removeOldCopies(QDir(copies));
            const QTemporaryDir folder(QDir(copies).filePath("copy-XXXXXX"));
            if (!folder.isValid()) {
                return fail(Fault::Io, "could not make a folder in {}: {}", copies.native(),
                            folder.errorString().toStdString());
            }
            CENTIPEDE_TRY(
                const auto site,
                openCopyFor(scenario, config, SiteFolder(folder.path().toStdString()), progress));
            const auto onMoment = [&](const stress::Moment& moment) {
                pass(progress.stop, moment, statesOf(*site));
            };
            return stress::runOnCopy(scenario, *site, {progress, onMoment});
        },
        [this](stress::Outcome outcome) { conclude(std::move(outcome)); });
}

void StressRun::runOnLiveSite() {
    if (!session_.isLive()) {
        return;
    }
    begin(session_.fleet(), true);
    job_.start(
        tr("Asking the coordinator"),
        [this, scenario = editor_.scenario(),
         access = session_.access()](const Progress& progress) {
            const auto onMoment = [&](const stress::Moment& moment) {
                pass(progress.stop, moment, {});
            };
            return stress::runOnLiveSite(scenario, access, {progress, onMoment});
        },
        [this](stress::Outcome outcome) { conclude(std::move(outcome)); });
}

void StressRun::drawCharts() {
    charts_.clear();
    for (const stress::Topic topic : stress::allTopics) {
        charts_.append(shareChart(chartOf(topic, samples_)));
    }
    Q_EMIT sampled();
}

void StressRun::show(const stress::Moment& moment) {
    samples_.push_back(moment.sample);
    seconds_ = moment.sample.at;
    loadText_ =
        moment.sample.heard ? toQString(moment.sample.loadText) : tr("the coordinator is down");
    vehicles_.clear();
    std::vector<QPointF> pins;
    for (const stress::Vehicle& vehicle : moment.vehicles) {
        pins.push_back(maps::toWorld(vehicle.position));
        vehicles_.append(QVariantMap{
            {"position", QVariant::fromValue(maps::toCoordinate(vehicle.position))},
            {"label", vehicle.carriedBytes > 0
                          ? tr("Patrol, with %1").arg(toQString(formatBytes(vehicle.carriedBytes)))
                          : tr("Patrol")}});
    }
    scene_.setPins(std::move(pins));
    std::vector<maps::MapLink> links;
    for (const auto& [from, to] : moment.downLinks) {
        links.push_back({from, to, LinkQuality::Grade::Poor});
    }
    scene_.setLinks(std::move(links));
    drawCharts();
    if (std::cmp_not_equal(struck_.size(), moment.struck.size()) ||
        std::cmp_not_equal(cutOff_.size(), moment.cutOff.size())) {
        struck_.clear();
        cutOff_.clear();
        std::ranges::transform(moment.struck, std::back_inserter(struck_), outlineOf);
        std::ranges::transform(moment.cutOff, std::back_inserter(cutOff_), outlineOf);
        Q_EMIT discsChanged();
    }
}

void StressRun::conclude(stress::Outcome outcome) {
    verdict_ = toQString(summarise(outcome));
    passed_ = outcome.passed();
    loadText_.clear();
    for (const stress::Check& check : outcome.checks()) {
        checks_.append(QVariantMap{{"title", toQString(check.title)},
                                   {"text", toQString(check.text)},
                                   {"limit", toQString(check.limitText)},
                                   {"judged", check.limit && check.value},
                                   {"passed", check.passed}});
    }
    for (const stress::Casualty& casualty : outcome.casualties) {
        casualties_.append(QVariantMap{
            {"name", toQString(printable(outcome.fleet[casualty.camera].label(), 40))},
            {"value", tr("%L1 s").arg(std::ceil(casualty.lostS * 100) / 100, 0, 'f', 2)}});
    }
    std::vector<MarkerState> states = scene_.states();
    for (const auto& [camera, lost] : outcome.lostS) {
        if (lost > 0 && camera < states.size()) {
            states[camera] = states[camera] == MarkerState::Destroyed
                                 ? MarkerState::DestroyedAndLost
                                 : MarkerState::Lost;
        }
    }
    scene_.setStates(states);
    outcome_ = std::make_shared<const stress::Outcome>(std::move(outcome));
    Q_EMIT sampled();
    Q_EMIT changed();
}

void StressRun::writeReport(const QUrl& file) {
    if (!outcome_) {
        return;
    }
    const std::optional<SiteFolder> site =
        session_.isRunning() ? std::optional(session_.siteFolder()) : std::nullopt;
    writing_.start(
        {},
        [site, outcome = outcome_, backdrop = baseMaps_.backdrop(),
         path = Path(file.toLocalFile().toStdString())](const Progress&) -> Result<bool> {
            CENTIPEDE_CHECK(site ? site->checkNotOwnFile(path) : Status());
            CENTIPEDE_CHECK(report::writeStressReport(path, *outcome, backdrop));
            return true;
        },
        [this, file](bool) {
            Q_EMIT session_.noticed(tr("Wrote %1").arg(file.toLocalFile()), false);
        });
}

} // namespace centipede::ui
