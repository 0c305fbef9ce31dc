// All the view models of one console window, wired together. GUI thread.
#pragma once

#include "maps/map_scene.hpp"
#include "ui/camera_table.hpp"
#include "ui/cases/cases.hpp"
#include "ui/circles.hpp"
#include "ui/evidence/audit_log.hpp"
#include "ui/evidence/export_queue.hpp"
#include "ui/evidence/verifier.hpp"
#include "ui/footage/incident.hpp"
#include "ui/importer.hpp"
#include "ui/live/archive_view.hpp"
#include "ui/live/catalog_view.hpp"
#include "ui/live/link_map.hpp"
#include "ui/live/live_desk.hpp"
#include "ui/live/live_view.hpp"
#include "ui/overview.hpp"
#include "ui/plan/advisor.hpp"
#include "ui/plan/code_choices.hpp"
#include "ui/plan/curves.hpp"
#include "ui/plan/heat.hpp"
#include "ui/plan/reporter.hpp"
#include "ui/plan/saved_drills.hpp"
#include "ui/plan/schedule_table.hpp"
#include "ui/player.hpp"
#include "ui/saver.hpp"
#include "ui/stress/stress_run.hpp"

class QQmlApplicationEngine;
class QQuickWindow;

namespace centipede::ui {

class Workspace : public QObject {
    Q_OBJECT
    QML_ELEMENT
    QML_UNCREATABLE("The program makes it")
    Q_PROPERTY(centipede::ui::Session* session READ session CONSTANT)
    Q_PROPERTY(centipede::ui::Drill* drill READ drill CONSTANT)
    Q_PROPERTY(centipede::ui::CameraModel* cameras READ cameras CONSTANT)
    Q_PROPERTY(centipede::ui::Selection* selection READ selection CONSTANT)
    Q_PROPERTY(centipede::ui::Player* player READ player CONSTANT)
    Q_PROPERTY(centipede::ui::Saver* saver READ saver CONSTANT)
    Q_PROPERTY(centipede::ui::Importer* importer READ importer CONSTANT)
    Q_PROPERTY(centipede::ui::PlanFigures* figures READ figures CONSTANT)
    Q_PROPERTY(centipede::ui::PlanEditor* editor READ editor CONSTANT)
    Q_PROPERTY(centipede::ui::Advisor* advisor READ advisor CONSTANT)
    Q_PROPERTY(centipede::ui::CodeChoices* codes READ codes CONSTANT)
    Q_PROPERTY(centipede::ui::Circles* circles READ circles CONSTANT)
    Q_PROPERTY(centipede::ui::Curves* curves READ curves CONSTANT)
    Q_PROPERTY(centipede::ui::Heat* heat READ heat CONSTANT)
    Q_PROPERTY(centipede::ui::SavedDrills* savedDrills READ savedDrills CONSTANT)
    Q_PROPERTY(centipede::ui::ScheduleTable* table READ table CONSTANT)
    Q_PROPERTY(centipede::ui::BaseMaps* baseMaps READ baseMaps CONSTANT)
    Q_PROPERTY(centipede::ui::Reporter* reporter READ reporter CONSTANT)
    Q_PROPERTY(centipede::ui::LiveView* live READ live CONSTANT)
    Q_PROPERTY(centipede::ui::LiveDesk* desk READ desk CONSTANT)
    Q_PROPERTY(centipede::ui::CatalogView* catalog READ catalog CONSTANT)
    Q_PROPERTY(centipede::ui::ArchiveView* archive READ archive CONSTANT)
    Q_PROPERTY(centipede::ui::LinkMap* links READ links CONSTANT)
    Q_PROPERTY(centipede::ui::Overview* overview READ overview CONSTANT)
    Q_PROPERTY(centipede::ui::CameraTable* cameraTable READ cameraTable CONSTANT)
    Q_PROPERTY(centipede::ui::Review* review READ review CONSTANT)
    Q_PROPERTY(centipede::ui::Incident* incident READ incident CONSTANT)
    Q_PROPERTY(centipede::ui::ExportQueue* exports READ exports CONSTANT)
    Q_PROPERTY(centipede::ui::Verifier* verifier READ verifier CONSTANT)
    Q_PROPERTY(centipede::ui::AuditLog* audit READ audit CONSTANT)
    Q_PROPERTY(centipede::ui::Cases* cases READ cases CONSTANT)
    Q_PROPERTY(centipede::ui::ScenarioEditor* scenario READ scenario CONSTANT)
    Q_PROPERTY(centipede::ui::StressRun* stress READ stress CONSTANT)
    Q_PROPERTY(centipede::maps::MapScene* scene READ scene CONSTANT)
    /// The markers show how many of their slots the nodes use.
    Q_PROPERTY(bool loadShown MEMBER loadShown_ NOTIFY loadShownChanged)

public:
    explicit Workspace(Path dataFolder);

    /// Null if the QML does not load. The engine owns the window, and must go first.
    QQuickWindow* showIn(QQmlApplicationEngine& engine);

    /// A site's folder, a saved plan, an export to verify, a scenario, or a camera list to preview.
    Q_INVOKABLE void open(const QUrl& url);

    Session* session() { return &session_; }
    Drill* drill() { return &drill_; }
    CameraModel* cameras() { return &cameras_; }
    Selection* selection() { return &selection_; }
    Player* player() { return &player_; }
    Saver* saver() { return &saver_; }
    Importer* importer() { return &importer_; }
    PlanFigures* figures() { return &figures_; }
    PlanEditor* editor() { return &editor_; }
    Advisor* advisor() { return &advisor_; }
    CodeChoices* codes() { return &codes_; }
    Circles* circles() { return &circles_; }
    Curves* curves() { return &curves_; }
    Heat* heat() { return &heat_; }
    SavedDrills* savedDrills() { return &savedDrills_; }
    ScheduleTable* table() { return &table_; }
    BaseMaps* baseMaps() { return &baseMaps_; }
    Reporter* reporter() { return &reporter_; }
    LiveView* live() { return &live_; }
    LiveDesk* desk() { return &desk_; }
    CatalogView* catalog() { return &catalog_; }
    ArchiveView* archive() { return &archive_; }
    LinkMap* links() { return &links_; }
    Overview* overview() { return &overview_; }
    CameraTable* cameraTable() { return &cameraTable_; }
    Review* review() { return &review_; }
    Incident* incident() { return &incident_; }
    ExportQueue* exports() { return &exports_; }
    Verifier* verifier() { return &verifier_; }
    AuditLog* audit() { return &audit_; }
    Cases* cases() { return &cases_; }
    ScenarioEditor* scenario() { return &scenario_; }
    StressRun* stress() { return &stress_; }
    maps::MapScene* scene() { return &scene_; }

Q_SIGNALS:
    void loadShownChanged();
    void scenarioOffered(const QUrl& file);

private:
    void showSite();
    void showStates();
    [[nodiscard]] std::vector<maps::MapCamera> mapCameras() const;

    // Each hears of a change after those that it is built on.
    Session session_;
    maps::MapScene scene_;
    PlanFigures figures_{session_};
    Drill drill_{session_};
    CameraModel cameras_{session_, drill_};
    Selection selection_{session_, cameras_, figures_};
    Player player_{session_, selection_};
    Saver saver_{session_};
    Importer importer_{session_};
    PlanEditor editor_{session_};
    Advisor advisor_{session_, editor_};
    CodeChoices codes_{session_, editor_};
    Curves curves_{session_, drill_};
    Heat heat_{session_, drill_, scene_};
    SavedDrills savedDrills_{session_, drill_};
    ScheduleTable table_{session_, figures_};
    BaseMaps baseMaps_{session_, scene_};
    Reporter reporter_{session_, drill_, baseMaps_, *editor_.store()};
    LiveView live_{session_, selection_};
    LiveDesk desk_{session_};
    Overview overview_{session_, scene_};
    Circles circles_{session_, scene_};
    CatalogView catalog_{session_, selection_, drill_};
    ArchiveView archive_{session_, selection_};
    LinkMap links_{session_, selection_, scene_};
    CameraTable cameraTable_{session_, cameras_};
    Review review_{session_};
    Incident incident_{session_, cameras_, review_};
    ExportQueue exports_{session_, baseMaps_};
    Verifier verifier_;
    AuditLog audit_{session_};
    Cases cases_{session_, drill_};
    ScenarioEditor scenario_{session_};
    StressRun stress_{session_, scenario_, baseMaps_, scene_};
    /// The fleet that the scene's cameras are from.
    std::shared_ptr<const Ground> mapped_;
    bool loadShown_ = false;
};

} // namespace centipede::ui
