// Runs the editor's scenario beside whatever is open, and shows it as it goes. GUI thread.
#pragma once

#include "ui/base_maps.hpp"
#include "ui/stress/scenario_editor.hpp"

namespace centipede::stress {
struct Moment;
struct Outcome;
struct Sample;
} // namespace centipede::stress

namespace centipede::ui {

class StressRun : public QObject {
    Q_OBJECT
    QML_ELEMENT
    QML_UNCREATABLE("The workspace has it")
    Q_PROPERTY(centipede::ui::Job* job READ job CONSTANT)
    Q_PROPERTY(centipede::maps::MapScene* scene READ scene CONSTANT)
    /// There is a test to look at, running or over.
    Q_PROPERTY(bool shown MEMBER shown_ NOTIFY changed)
    Q_PROPERTY(bool live MEMBER live_ NOTIFY changed)
    Q_PROPERTY(double seconds MEMBER seconds_ NOTIFY sampled)
    Q_PROPERTY(QString loadText MEMBER loadText_ NOTIFY sampled)
    Q_PROPERTY(QVariantList charts MEMBER charts_ NOTIFY sampled)
    /// Each has centre and radius.
    Q_PROPERTY(QVariantList struck MEMBER struck_ NOTIFY discsChanged)
    Q_PROPERTY(QVariantList cutOff MEMBER cutOff_ NOTIFY discsChanged)
    /// Each has position and label.
    Q_PROPERTY(QVariantList vehicles MEMBER vehicles_ NOTIFY sampled)
    /// Empty until it is over.
    Q_PROPERTY(QString verdict MEMBER verdict_ NOTIFY changed)
    Q_PROPERTY(bool passed MEMBER passed_ NOTIFY changed)
    /// Each has title, text, limit, judged and passed.
    Q_PROPERTY(QVariantList checks MEMBER checks_ NOTIFY changed)
    /// What each destroyed camera lost at the hit, as name and value.
    Q_PROPERTY(QVariantList casualties MEMBER casualties_ NOTIFY changed)

public:
    StressRun(Session& session, const ScenarioEditor& editor, const BaseMaps& baseMaps,
              const maps::MapScene& siteScene);
    StressRun(const StressRun&) = delete;
    StressRun& operator=(const StressRun&) = delete;
    ~StressRun() override;

    /// On a new emulated site like the open one, which is left as it is.
    Q_INVOKABLE void runOnCopy();
    /// Only the harmless steps.
    Q_INVOKABLE void runOnLiveSite();
    /// Stops it if it is running.
    Q_INVOKABLE void dismiss();
    /// As PDF, HTML or JSON.
    Q_INVOKABLE void writeReport(const QUrl& file);
    /// Shows the open site on the map, unless a test is there.
    Q_INVOKABLE void showSite();

    Job* job() { return &job_; }
    maps::MapScene* scene() { return &scene_; }

Q_SIGNALS:
    void changed();
    void sampled();
    void discsChanged();

private:
    void begin(const Fleet& fleet, bool live);
    void showFleet(const Fleet& fleet);
    /// From the job's thread.
    void pass(const std::stop_token& stop, const stress::Moment& moment,
              std::vector<maps::Marker::State> states);
    void drawCharts();
    void show(const stress::Moment& moment);
    void conclude(stress::Outcome outcome);

    Session& session_;
    const ScenarioEditor& editor_;
    const BaseMaps& baseMaps_;
    const maps::MapScene& siteScene_;
    maps::MapScene scene_;
    bool shown_ = false;
    bool live_ = false;
    double seconds_ = 0;
    QString loadText_;
    std::vector<stress::Sample> samples_;
    QVariantList charts_;
    QVariantList struck_;
    QVariantList cutOff_;
    QVariantList vehicles_;
    std::shared_ptr<const stress::Outcome> outcome_;
    QString verdict_;
    bool passed_ = false;
    QVariantList checks_;
    QVariantList casualties_;
    Job writing_;
    Job job_;
};

} // namespace centipede::ui
