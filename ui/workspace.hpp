// All the view models of one console window, wired together. GUI thread.
#pragma once

#include "maps/map_scene.hpp"
#include "ui/importer.hpp"
#include "ui/live/live_desk.hpp"
#include "ui/live/live_view.hpp"
#include "ui/plan/advisor.hpp"
#include "ui/plan/curves.hpp"
#include "ui/plan/heat.hpp"
#include "ui/plan/reporter.hpp"
#include "ui/plan/saved_drills.hpp"
#include "ui/plan/schedule_table.hpp"
#include "ui/player.hpp"
#include "ui/saver.hpp"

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
    Q_PROPERTY(centipede::ui::Curves* curves READ curves CONSTANT)
    Q_PROPERTY(centipede::ui::Heat* heat READ heat CONSTANT)
    Q_PROPERTY(centipede::ui::SavedDrills* savedDrills READ savedDrills CONSTANT)
    Q_PROPERTY(centipede::ui::ScheduleTable* table READ table CONSTANT)
    Q_PROPERTY(centipede::ui::BaseMaps* baseMaps READ baseMaps CONSTANT)
    Q_PROPERTY(centipede::ui::Reporter* reporter READ reporter CONSTANT)
    Q_PROPERTY(centipede::ui::LiveView* live READ live CONSTANT)
    Q_PROPERTY(centipede::ui::LiveDesk* desk READ desk CONSTANT)
    Q_PROPERTY(centipede::maps::MapScene* scene READ scene CONSTANT)
    /// The markers show how many of their slots the nodes use.
    Q_PROPERTY(bool loadShown MEMBER loadShown_ NOTIFY loadShownChanged)

public:
    explicit Workspace(Path dataFolder);

    /// Null if the QML does not load. The engine owns the window, and must go first.
    QQuickWindow* showIn(QQmlApplicationEngine& engine);

    /// A site's folder, a saved plan, or a camera list to preview.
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
    Curves* curves() { return &curves_; }
    Heat* heat() { return &heat_; }
    SavedDrills* savedDrills() { return &savedDrills_; }
    ScheduleTable* table() { return &table_; }
    BaseMaps* baseMaps() { return &baseMaps_; }
    Reporter* reporter() { return &reporter_; }
    LiveView* live() { return &live_; }
    LiveDesk* desk() { return &desk_; }
    maps::MapScene* scene() { return &scene_; }

Q_SIGNALS:
    void loadShownChanged();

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
    Curves curves_{session_, drill_};
    Heat heat_{session_, drill_, scene_};
    SavedDrills savedDrills_{session_, drill_};
    ScheduleTable table_{session_, figures_};
    BaseMaps baseMaps_{session_, scene_};
    Reporter reporter_{session_, drill_, baseMaps_, *editor_.store()};
    LiveView live_{session_, selection_};
    LiveDesk desk_{session_};
    /// The fleet that the scene's cameras are from.
    std::shared_ptr<const Ground> mapped_;
    bool loadShown_ = false;
};

} // namespace centipede::ui
