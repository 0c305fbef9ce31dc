// All the view models of one console window, wired together. GUI thread.
#pragma once

#include "maps/map_scene.hpp"
#include "ui/importer.hpp"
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
    Q_PROPERTY(centipede::maps::MapScene* scene READ scene CONSTANT)

public:
    explicit Workspace(Path dataFolder);

    /// Null if the QML does not load. The engine owns the window, and must go first.
    QQuickWindow* showIn(QQmlApplicationEngine& engine);

    /// A site's folder, or a camera list to preview.
    Q_INVOKABLE void open(const QUrl& url);

    Session* session() { return &session_; }
    Drill* drill() { return &drill_; }
    CameraModel* cameras() { return &cameras_; }
    Selection* selection() { return &selection_; }
    Player* player() { return &player_; }
    Saver* saver() { return &saver_; }
    Importer* importer() { return &importer_; }
    maps::MapScene* scene() { return &scene_; }

private:
    void showSite();
    void showStates();

    Session session_;
    Drill drill_{session_};
    CameraModel cameras_{session_, drill_};
    Selection selection_{session_, cameras_};
    Player player_{session_, selection_};
    Saver saver_{session_};
    Importer importer_{session_};
    maps::MapScene scene_;
};

} // namespace centipede::ui
