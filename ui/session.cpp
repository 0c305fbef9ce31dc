#include "ui/session.hpp"

#include "core/base/text.hpp"
#include "core/node/messages.hpp"
#include "ui/wording.hpp"

#include "core/live/site_picture.hpp"
#include "ui/live/live_backend.hpp"
#include <QDateTime>
#include <QRegularExpression>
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

QStringList Session::recentFolders() const {
    QStringList folders = QSettings().value(recentKey).toStringList();
    folders.removeIf([this](const QString& folder) {
        return folder == folder_ || !(SiteFolder(folder.toStdString()).holdsSite() ||
                                      LiveFolder(folder.toStdString()).holdsSite());
    });
    return folders;
}

QString Session::titleOf(const QString& folder) {
    const Path root = folder.toStdString();
    if (const Result<LiveSite> live = LiveFolder(root).load()) {
        return tr("%1 (live)").arg(toQString(printable(live->name)));
    }
    // Reading a large site's file just for its name would hold the window up.
    static const QRegularExpression stamp(QStringLiteral("-\\d{8}-\\d{6}-\\d{3}$"));
    return tr("%1 (emulated)").arg(toQString(printable(root.filename().native())).remove(stamp));
}

QString Session::fingerprint() const {
    return isRunning() ? toQString(fingerprintOf(access().credentials.authority)) : QString();
}

WallTime Session::now() const {
    return systemTime() + (view_.live ? view_.live->clockAhead : Duration());
}

std::vector<CameraId> Session::idsOf(const QList<int>& cameras) const {
    std::vector<CameraId> ids;
    for (const int camera : cameras) {
        if (const auto index = static_cast<std::size_t>(camera); index < fleet().size()) {
            ids.push_back(fleet()[index].id);
        }
    }
    return ids;
}

std::set<CameraId> Session::avoided() const {
    std::set<CameraId> nodes;
    for (std::size_t node = 0; node < fleet().size(); ++node) {
        if (view_.snapshot.cameras[node].destroyed) {
            nodes.insert(fleet()[node].id);
        }
    }
    return nodes;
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
        openSample(toQString(config_->sample), true);
    }
}

void Session::openFolder(const QString& folder) {
    if (const LiveFolder live(folder.toStdString()); live.holdsSite()) {
        const Result<LiveSite> site = live.load();
        if (site) {
            Q_EMIT passphraseWanted(toQString(live.root().native()), toQString(site->name));
        } else {
            Q_EMIT noticed(sentence(site.error().message), true);
        }
        return;
    }
    // A folder dialog readily picks one of the site's own folders.
    const SiteFolder chosen(folder.toStdString());
    const SiteFolder above(chosen.root().parent_path());
    const SiteFolder site = !chosen.holdsSite() && above.holdsSite() ? above : chosen;
    if (isOpen() && !site.holdsSite()) {
        // Picking the wrong folder must not stop the site that is running.
        Q_EMIT noticed(sentence(site.loadConfig().error_or(Error()).message), true);
        return;
    }
    open(site.root(), [](const SiteFolder&, const Progress&) { return Status(); });
}

SiteConfig Session::withChosenVideo(SiteConfig config) const {
    config.video = video_.isEmpty() ? config.video : Path(video_.toLocalFile().toStdString());
    return config;
}

void Session::emulate(SiteConfig config) {
    config = drawCameras(withChosenVideo(std::move(config)), comfortableCameras());
    const QString stamp = QDateTime::currentDateTime().toString(u"-yyyyMMdd-HHmmss-zzz");
    open(dataFolder_ / "sites" /
             (toQString(config.name).left(40).replace(u'/', u'-') + stamp).toStdString(),
         [config](const SiteFolder& folder, const Progress& progress) {
             return EmulatedSite::create(folder, config, progress);
         });
}

void Session::close() {
    Q_EMIT closing();
    pollTimer_.stop();
    worker_.cancel();
    worker_.run([this](const std::stop_token&) { return stop(); },
                [this](const Status& stopped) {
                    if (!stopped) {
                        Q_EMIT noticed(sentence(stopped.error().message), true);
                    }
                });
    opened_.reset();
    adoptFleet(std::make_shared<SiteConfig>());
    view_ = {};
    phase_ = Phase::Closed;
    name_.clear();
    folder_.clear();
    error_.clear();
    sample_ = false;
    Q_EMIT fleetChanged();
    Q_EMIT siteChanged();
    Q_EMIT phaseChanged();
}

void Session::adoptFleet(std::shared_ptr<const SiteConfig> config) {
    config_ = std::move(config);
    ground_ = std::make_shared<const Ground>(config_->fleet);
    name_ = toQString(printable(config_->name));
}

void Session::usePlan(std::shared_ptr<const SiteConfig> config, std::shared_ptr<const Plan> plan) {
    const std::shared_ptr<SiteBackend> backend = backendFor(config, std::move(plan));
    adoptFleet(std::move(config));
    view_ = viewOf(*backend, {});
    worker_.run(
        [this, backend](const std::stop_token&) {
            site_ = backend;
            lastLook_ = {};
            return true;
        },
        [](bool) {});
    Q_EMIT fleetChanged();
}

void Session::openPlan(std::shared_ptr<const SiteConfig> config, std::shared_ptr<const Plan> plan) {
    close();
    opened_ = std::make_unique<Opened>(Opened{.map = sampleMap(config->sample)});
    phase_ = Phase::Planning;
    usePlan(std::move(config), std::move(plan));
    Q_EMIT siteChanged();
    Q_EMIT phaseChanged();
}

void Session::updatePlan(std::shared_ptr<const SiteConfig> config,
                         std::shared_ptr<const Plan> plan) {
    worker_.cancel();
    usePlan(std::move(config), std::move(plan));
    Q_EMIT phaseChanged();
}

void Session::setDrills(std::vector<SavedDrill> drills) {
    auto changed = std::make_shared<SiteConfig>(*config_);
    changed->drills = std::move(drills);
    config_ = changed;
    Q_EMIT drillsChanged();
    request(
        [changed](SiteBackend& site, const std::stop_token&) { return site.saveDrills(*changed); },
        [this](const Status& saved) {
            if (!saved) {
                Q_EMIT noticed(sentence(saved.error().message), true);
            }
        });
}

void Session::open(const Path& folder, Preparation prepare) {
    openWith(std::bind_front(&Session::start, this, SiteFolder(folder), std::move(prepare)));
}

void Session::openLive(const Path& folder, const std::string& passphrase) {
    openWith(std::bind_front(&Session::startLive, this, folder, passphrase));
}

void Session::openWith(Starter starter) {
    close();
    phase_ = Phase::Opening;
    stage_ = tr("Opening the site");
    progress_ = 0;
    Q_EMIT phaseChanged();
    Q_EMIT progressChanged();
    worker_.run(
        [this, starter = std::move(starter)](const std::stop_token& stop) {
            const auto onStep = [&](std::string_view stage, std::size_t done, std::size_t total) {
                worker_.post(stop, [this, text = toQString(stage), done, total] {
                    stage_ = text;
                    progress_ = static_cast<double>(done) / static_cast<double>(total);
                    Q_EMIT progressChanged();
                });
            };
            return starter({.onStep = onStep, .stop = stop});
        },
        [this](Result<Opened> opened) { adopt(std::move(opened)); });
}

Result<Session::Opened> Session::start(const SiteFolder& folder, const Preparation& prepare,
                                       const Progress& progress) {
    CENTIPEDE_CHECK(progress.step("Opening the site", 0, 1));
    CENTIPEDE_CHECK(prepare(folder, progress));
    CENTIPEDE_TRY(std::unique_ptr<EmulatedSite> site, EmulatedSite::open(folder, {}, progress));
    Opened opened{.config = std::make_shared<const SiteConfig>(site->config()),
                  .access = site->access(),
                  .map = sampleMap(site->config().sample),
                  .folder = folder.root()};
    CENTIPEDE_TRY(site_, backendFor(std::move(site)));
    opened.view = look();
    return opened;
}

Result<Session::Opened> Session::startLive(const Path& folder, const std::string& passphrase,
                                           const Progress& progress) {
    CENTIPEDE_TRY(const auto site,
                  LiveBackend::open(LiveFolder(folder), passphrase, progress.stop));
    site_ = site;
    return Opened{.config = site->state()->config,
                  .access = site->access(),
                  .view = look(),
                  .map = sampleMap({}),
                  .folder = site->folder().root()};
}

Status Session::stop() {
    lastLook_ = {};
    const std::shared_ptr<SiteBackend> site = std::move(site_);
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
    adoptFleet(opened_->config);
    liveConfig_ = config_;
    folder_ = toQString(opened_->folder.native());
    sample_ = !config_->sample.empty() &&
              opened_->folder == SiteFolder(dataFolder_ / "samples" / config_->sample).root();
    if (!sample_) {
        QSettings().setValue(recentKey,
                             (QStringList{folder_} + recentFolders()).mid(0, mostRecent));
    }
    Q_EMIT fleetChanged();
    Q_EMIT siteChanged();
    Q_EMIT phaseChanged();
    pollTimer_.start();
}

SiteView Session::look() {
    lastLook_ = viewOf(*site_, lastLook_);
    return withState(lastLook_, *site_);
}

void Session::poll() {
    perform(
        [](SiteBackend& site, const std::stop_token& stop) {
            site.refresh(stop);
            return true;
        },
        [this](bool) { pollTimer_.start(); });
}

void Session::show(SiteView view) {
    view_ = std::move(view);
    if (isLive() && std::exchange(liveConfig_, view_.live->config) != view_.live->config) {
        const bool first = fleet().empty();
        adoptFleet(liveConfig_);
        opened_->access->directory.merge(directoryIn(view_.live->overview));
        opened_->access->standbys = coordinatorsIn(view_.live->overview.charter().replication());
        Q_EMIT fleetChanged();
        if (first) {
            Q_EMIT siteChanged();
        }
    }
    Q_EMIT viewChanged();
}

} // namespace centipede::ui
