#include "ui/session.hpp"

#include "core/base/text.hpp"
#include "core/planning/safety.hpp"
#include "ui/wording.hpp"

#include <QDateTime>
#include <QSettings>

namespace centipede::ui {
namespace {

constexpr QLatin1StringView recentKey("recentSites");
constexpr qsizetype mostRecent = 8;

} // namespace

Session::Session(Path dataFolder) : dataFolder_(std::move(dataFolder)) {
    pollTimer_.setSingleShot(true);
    pollTimer_.setInterval(250ms);
    connect(&pollTimer_, &QTimer::timeout, this, &Session::poll);
}

Session::~Session() {
    worker_.cancel();
    worker_.run([this](const std::stop_token&) { return stop(); }, [](const Status&) {});
}

const Fleet& Session::fleet() const {
    static const Fleet none;
    return opened_ ? opened_->config.fleet : none;
}

QStringList Session::recentFolders() const {
    QStringList folders = QSettings().value(recentKey).toStringList();
    folders.removeIf([this](const QString& folder) {
        return folder == folder_ || !SiteFolder(folder.toStdString()).holdsSite();
    });
    return folders;
}

void Session::openSample(const QString& name, bool afresh) {
    open(dataFolder_ / "samples" / name.toStdString(),
         [name = name.toStdString(), afresh](const SiteFolder& folder,
                                             const Progress& progress) -> Status {
             CENTIPEDE_TRY(const SiteConfig config, sampleSite(name));
             CENTIPEDE_CHECK(afresh ? folder.erase() : Status());
             CENTIPEDE_CHECK(folder.holdsSite() ? Status()
                                                : EmulatedSite::create(folder, config, progress));
             return {};
         });
}

void Session::restartSample() {
    if (sample_) {
        openSample(toQString(opened_->config.sample), true);
    }
}

void Session::openFolder(const QString& folder) {
    // A folder dialog readily picks one of the site's own folders.
    const SiteFolder chosen(folder.toStdString());
    const SiteFolder above(chosen.root().parent_path());
    const SiteFolder site = !chosen.holdsSite() && above.holdsSite() ? above : chosen;
    if (isRunning() && !site.holdsSite()) {
        // Picking the wrong folder must not stop the site that is running.
        Q_EMIT noticed(sentence(site.loadConfig().error_or(Error()).message), true);
        return;
    }
    open(site.root(), [](const SiteFolder&, const Progress&) { return Status(); });
}

void Session::emulate(const SiteConfig& config) {
    const QString stamp = QDateTime::currentDateTime().toString(u"-yyyyMMdd-HHmmss-zzz");
    open(dataFolder_ / "sites" /
             (toQString(config.name).left(40).replace(u'/', u'-') + stamp).toStdString(),
         [config](const SiteFolder& folder, const Progress& progress) {
             return EmulatedSite::create(folder, config, progress);
         });
}

void Session::close() {
    pollTimer_.stop();
    worker_.cancel();
    worker_.run([this](const std::stop_token&) { return stop(); },
                [this](const Status& stopped) {
                    if (!stopped) {
                        Q_EMIT noticed(sentence(stopped.error().message), true);
                    }
                });
    opened_.reset();
    view_ = {};
    phase_ = Phase::Closed;
    name_.clear();
    folder_.clear();
    error_.clear();
    sample_ = false;
    Q_EMIT siteChanged();
    Q_EMIT phaseChanged();
}

void Session::open(const Path& folder, Preparation prepare) {
    close();
    phase_ = Phase::Opening;
    stage_ = tr("Opening the site");
    progress_ = 0;
    Q_EMIT phaseChanged();
    Q_EMIT progressChanged();
    worker_.run(
        [this, folder, prepare = std::move(prepare)](const std::stop_token& stop) {
            const auto onStep = [&](std::string_view stage, std::size_t done, std::size_t total) {
                worker_.post(stop, [this, text = toQString(stage), done, total] {
                    stage_ = text;
                    progress_ = static_cast<double>(done) / static_cast<double>(total);
                    Q_EMIT progressChanged();
                });
            };
            return start(SiteFolder(folder), prepare, {.onStep = onStep, .stop = stop});
        },
        [this](Result<Opened> opened) { adopt(std::move(opened)); });
}

Result<Session::Opened> Session::start(const SiteFolder& folder, const Preparation& prepare,
                                       const Progress& progress) {
    CENTIPEDE_CHECK(progress.step("Opening the site", 0, 1));
    CENTIPEDE_CHECK(prepare(folder, progress));
    CENTIPEDE_TRY(site_, EmulatedSite::open(folder, {}, progress));
    return Opened{.config = site_->config(),
                  .access = site_->access(),
                  .view = look(),
                  .map = sampleMap(site_->config().sample),
                  .folder = folder.root()};
}

Status Session::stop() {
    lastLook_ = {};
    const std::unique_ptr<EmulatedSite> site = std::move(site_);
    return site ? site->close() : Status();
}

void Session::adopt(Result<Opened> opened) {
    if (!opened) {
        phase_ = Phase::Closed;
        error_ = sentence(opened.error().message);
        Q_EMIT phaseChanged();
        return;
    }
    opened_ = std::make_unique<Opened>(std::move(*opened));
    view_ = opened_->view;
    phase_ = Phase::Running;
    name_ = toQString(printable(opened_->config.name));
    folder_ = toQString(opened_->folder.native());
    sample_ =
        !opened_->config.sample.empty() &&
        opened_->folder == SiteFolder(dataFolder_ / "samples" / opened_->config.sample).root();
    if (!sample_) {
        QSettings().setValue(recentKey,
                             (QStringList{folder_} + recentFolders()).mid(0, mostRecent));
    }
    Q_EMIT siteChanged();
    Q_EMIT phaseChanged();
    pollTimer_.start();
}

SiteView Session::look() {
    SiteView view{.snapshot = site_->snapshot(), .gone = {}, .safeRadiusM = lastLook_.safeRadiusM};
    const SiteHealth& health = view.snapshot.health;
    for (std::size_t i = 0; i < health.cameras.size(); ++i) {
        view.gone.push_back(view.snapshot.cameras[i].destroyed ||
                            health.cameras[i].state == CameraHealth::State::Silent);
    }
    if (view.gone != lastLook_.gone || health.plan != lastLook_.snapshot.health.plan) {
        view.safeRadiusM.clear();
        for (const Placement& placement : health.plan->schedule) {
            view.safeRadiusM.push_back(
                remainingWeakestSpot(site_->config().fleet, placement, view.gone)
                    .transform([](const Disc& spot) { return spot.radiusM; }));
        }
    }
    lastLook_ = view;
    return view;
}

void Session::poll() {
    command([](const EmulatedSite&, const std::stop_token&) { return true; },
            [this](bool) { pollTimer_.start(); });
}

void Session::show(SiteView view) {
    view_ = std::move(view);
    Q_EMIT viewChanged();
}

} // namespace centipede::ui
