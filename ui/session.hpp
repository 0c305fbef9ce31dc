// The site that the console has open: it opens and closes it, sends it commands, and keeps a fresh
// snapshot of it. GUI thread; nothing here waits for the engine.
#pragma once

#include "core/emulation/emulated_site.hpp"
#include "core/samples/samples.hpp"
#include "ui/worker.hpp"

#include <QTimer>
#include <QUrl>
#include <QtQml/qqmlregistration.h>

namespace centipede::ui {

/// A snapshot, and what follows from it.
struct SiteView {
    SiteSnapshot snapshot;
    /// Destroyed or silent.
    std::vector<bool> gone;
    /// Each camera's safe radius among the nodes that are left; nothing where too few are.
    std::vector<std::optional<double>> safeRadiusM;
};

class Session : public QObject {
    Q_OBJECT
    QML_ELEMENT
    QML_UNCREATABLE("The workspace has it")
    Q_PROPERTY(Phase phase READ phase NOTIFY phaseChanged)
    Q_PROPERTY(QString name MEMBER name_ NOTIFY phaseChanged)
    Q_PROPERTY(QString folder MEMBER folder_ NOTIFY phaseChanged)
    Q_PROPERTY(QString error MEMBER error_ NOTIFY phaseChanged)
    Q_PROPERTY(bool sample MEMBER sample_ NOTIFY phaseChanged)
    Q_PROPERTY(QString stage MEMBER stage_ NOTIFY progressChanged)
    Q_PROPERTY(double progress MEMBER progress_ NOTIFY progressChanged)
    Q_PROPERTY(QStringList recentFolders READ recentFolders NOTIFY phaseChanged)

public:
    enum class Phase : quint8 { Closed, Opening, Running };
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
    /// Makes a new site, and opens it.
    void emulate(const SiteConfig& config);
    Q_INVOKABLE void close();

    [[nodiscard]] Phase phase() const { return phase_; }
    [[nodiscard]] const QString& error() const { return error_; }
    [[nodiscard]] QStringList recentFolders() const;
    [[nodiscard]] bool isRunning() const { return opened_ != nullptr; }
    /// These are empty unless it is running.
    [[nodiscard]] const Fleet& fleet() const;
    [[nodiscard]] const SiteView& view() const { return view_; }
    /// These are for while it is running.
    [[nodiscard]] const SampleMap& map() const { return opened_->map; }
    [[nodiscard]] const Plan& plan() const { return *view_.snapshot.health.plan; }
    [[nodiscard]] SiteFolder siteFolder() const { return SiteFolder(opened_->folder); }
    [[nodiscard]] const ReaderAccess& access() const { return opened_->access; }

    /// Runs `work(site, stop)` after the commands before it, then refreshes the view and calls
    /// `done` with its result. Closing the site cancels it.
    template <class Work, class Done>
    void command(Work work, Done done) {
        if (!isRunning()) {
            return;
        }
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
    /// A different site, or none.
    void siteChanged();
    void viewChanged();
    void noticed(const QString& text, bool bad);

private:
    struct Opened {
        SiteConfig config;
        ReaderAccess access;
        SiteView view;
        SampleMap map;
        Path folder;
    };

    /// Makes the site if need be.
    using Preparation = std::function<Status(const SiteFolder&, const Progress&)>;

    // These three run on the worker.
    Result<Opened> start(const SiteFolder& folder, const Preparation& prepare,
                         const Progress& progress);
    SiteView look();
    Status stop();

    void open(const Path& folder, Preparation prepare);
    void adopt(Result<Opened> opened);
    void poll();
    void show(SiteView view);

    Path dataFolder_;
    Phase phase_ = Phase::Closed;
    QString name_;
    QString folder_;
    QString error_;
    bool sample_ = false;
    QString stage_;
    double progress_ = 0;
    std::unique_ptr<Opened> opened_;
    SiteView view_;
    QTimer pollTimer_;
    /// Only the worker's jobs touch these two.
    std::unique_ptr<EmulatedSite> site_;
    SiteView lastLook_;
    Worker worker_;
};

} // namespace centipede::ui
