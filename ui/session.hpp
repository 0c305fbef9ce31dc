// What the console has open, a running site or a plan: it opens and closes it, sends it commands,
// and keeps a fresh snapshot of it. GUI thread; nothing here waits for the engine.
#pragma once

#include "core/samples/samples.hpp"
#include "ui/site_view.hpp"
#include "ui/worker.hpp"

#include "core/analysis/ground.hpp"
#include <QTimer>
#include <QUrl>
#include <QVariant>
#include <QtQml/qqmlregistration.h>

namespace centipede::ui {

class Session : public QObject {
    Q_OBJECT
    QML_ELEMENT
    QML_UNCREATABLE("The workspace has it")
    Q_PROPERTY(Phase phase READ phase NOTIFY phaseChanged)
    Q_PROPERTY(QString name MEMBER name_ NOTIFY phaseChanged)
    Q_PROPERTY(QString folder MEMBER folder_ NOTIFY phaseChanged)
    Q_PROPERTY(QString error MEMBER error_ NOTIFY phaseChanged)
    Q_PROPERTY(bool sample MEMBER sample_ NOTIFY phaseChanged)
    Q_PROPERTY(bool planned READ hasPlan NOTIFY fleetChanged)
    Q_PROPERTY(QString stage MEMBER stage_ NOTIFY progressChanged)
    Q_PROPERTY(double progress MEMBER progress_ NOTIFY progressChanged)
    Q_PROPERTY(QStringList recentFolders READ recentFolders NOTIFY phaseChanged)
    Q_PROPERTY(int mostEmulated READ mostEmulated CONSTANT)
    Q_PROPERTY(QString fingerprint READ fingerprint NOTIFY phaseChanged)
    /// What the cameras of the next site to be emulated record. Empty for the sample video.
    Q_PROPERTY(QUrl video MEMBER video_ NOTIFY videoChanged)

public:
    enum class Phase : quint8 { Closed, Opening, Running, Planning };
    Q_ENUM(Phase)

    /// Samples, and sites made from camera lists, are kept in `dataFolder`.
    explicit Session(Path dataFolder);
    Session(const Session&) = delete;
    Session& operator=(const Session&) = delete;
    /// Closes the site in good order, and waits for that.
    ~Session() override;

    /// `afresh` first erases the sample's earlier footage.
    Q_INVOKABLE void openSample(const QString& name, bool afresh = false);
    Q_INVOKABLE void restartSample();
    Q_INVOKABLE void openFolder(const QString& folder);
    /// `openFolder` asks for the passphrase, with a signal.
    void openLive(const Path& folder, const std::string& passphrase);
    [[nodiscard]] SiteConfig withChosenVideo(SiteConfig config) const;
    /// Makes a new site of as many of the cameras as one machine can run, and opens it.
    void emulate(SiteConfig config);
    Q_INVOKABLE void close();
    /// Shows cameras that no node runs. The plan is null while there is none.
    void openPlan(std::shared_ptr<const SiteConfig> config, std::shared_ptr<const Plan> plan);
    /// The same plan, changed. Any drill on it ends.
    void updatePlan(std::shared_ptr<const SiteConfig> config, std::shared_ptr<const Plan> plan);
    /// A running site keeps them in its folder.
    void setDrills(std::vector<SavedDrill> drills);

    [[nodiscard]] Phase phase() const { return phase_; }
    [[nodiscard]] const QString& error() const { return error_; }
    [[nodiscard]] QStringList recentFolders() const;
    /// The name that a recent folder's site has.
    Q_INVOKABLE [[nodiscard]] static QString titleOf(const QString& folder);
    [[nodiscard]] QString fingerprint() const;
    [[nodiscard]] static int mostEmulated() { return static_cast<int>(comfortableCameras()); }
    /// By the coordinator's clock, which the footage's times follow.
    [[nodiscard]] WallTime now() const;
    /// Of those that are in the fleet.
    [[nodiscard]] std::vector<CameraId> idsOf(const QList<int>& cameras) const;
    /// The nodes that a drill has destroyed, or leaves out.
    [[nodiscard]] std::set<CameraId> avoided() const;
    [[nodiscard]] const Path& dataFolder() const { return dataFolder_; }
    [[nodiscard]] bool isOpen() const { return opened_ != nullptr; }
    [[nodiscard]] bool isRunning() const { return phase_ == Phase::Running; }
    [[nodiscard]] bool isLive() const { return view_.live != nullptr; }
    [[nodiscard]] bool hasPlan() const { return view_.snapshot.health.plan != nullptr; }
    /// These are empty unless it is open.
    [[nodiscard]] const Fleet& fleet() const { return config_->fleet; }
    [[nodiscard]] const std::shared_ptr<const SiteConfig>& config() const { return config_; }
    [[nodiscard]] const SiteView& view() const { return view_; }
    [[nodiscard]] const std::shared_ptr<const Plan>& sharedPlan() const {
        return view_.snapshot.health.plan;
    }
    /// These are for while it is open, has a plan, or is running.
    [[nodiscard]] const SampleMap& map() const { return opened_->map; }
    [[nodiscard]] const std::shared_ptr<const Ground>& ground() const { return ground_; }
    [[nodiscard]] const Plan& plan() const { return *sharedPlan(); }
    [[nodiscard]] SiteFolder siteFolder() const { return SiteFolder(opened_->folder); }
    [[nodiscard]] const ReaderAccess& access() const { return *opened_->access; }

    /// The same as `request`, for what only an emulated site can do.
    template <class Work, class Done>
    void command(Work work, Done done) {
        if (isRunning() && !isLive()) {
            request(
                [work = std::move(work)](SiteBackend& backend, const std::stop_token& stop) {
                    return work(*backend.emulated(), stop);
                },
                std::move(done));
        }
    }

    /// The same as `perform`, and nothing while there is no schedule.
    template <class Work, class Done>
    void request(Work work, Done done) {
        if (hasPlan()) {
            perform(std::move(work), std::move(done));
        }
    }

    /// Runs `work(backend, stop)` after the requests before it, then refreshes the view and calls
    /// `done` with its result. Closing the site, or changing the plan, cancels it.
    template <class Work, class Done>
    void perform(Work work, Done done) {
        worker_.run(
            [this, work = std::move(work)](const std::stop_token& stop) {
                auto result = work(*site_, stop);
                return std::pair(std::move(result), look());
            },
            [this, done = std::move(done)](auto outcome) {
                show(std::move(outcome.second));
                done(std::move(outcome.first));
            });
    }

Q_SIGNALS:
    void phaseChanged();
    void progressChanged();
    /// While all of it is still there.
    void closing();
    /// A different site, or none.
    void siteChanged();
    /// After that, and whenever the cameras of a plan, or its schedule, change.
    void fleetChanged();
    void drillsChanged();
    void viewChanged();
    void videoChanged();
    void noticed(const QString& text, bool bad);
    void passphraseWanted(const QString& folder, const QString& name);

private:
    struct Opened {
        std::shared_ptr<const SiteConfig> config;
        std::optional<ReaderAccess> access;
        SiteView view;
        SampleMap map;
        Path folder;
    };

    /// Makes the site if need be.
    using Preparation = std::function<Status(const SiteFolder&, const Progress&)>;

    using Starter = std::function<Result<Opened>(const Progress&)>;

    // These four run on the worker.
    Result<Opened> startLive(const Path& folder, const std::string& passphrase,
                             const Progress& progress);
    Result<Opened> start(const SiteFolder& folder, const Preparation& prepare,
                         const Progress& progress);
    SiteView look();
    Status stop();

    void open(const Path& folder, Preparation prepare);
    void openWith(Starter starter);
    void adopt(Result<Opened> opened);
    void adoptFleet(std::shared_ptr<const SiteConfig> config);
    void usePlan(std::shared_ptr<const SiteConfig> config, std::shared_ptr<const Plan> plan);
    void poll();
    void show(SiteView view);

    Path dataFolder_;
    Phase phase_ = Phase::Closed;
    QString name_;
    QString folder_;
    QString error_;
    bool sample_ = false;
    QUrl video_;
    QString stage_;
    double progress_ = 0;
    std::unique_ptr<Opened> opened_;
    std::shared_ptr<const SiteConfig> config_ = std::make_shared<SiteConfig>();
    std::shared_ptr<const Ground> ground_;
    SiteView view_;
    /// What a live site's cameras were last taken from.
    std::shared_ptr<const SiteConfig> liveConfig_;
    QTimer pollTimer_;
    /// Only the worker's jobs touch these two.
    std::shared_ptr<SiteBackend> site_;
    SiteView lastLook_;
    Worker worker_;
};

} // namespace centipede::ui
