// The delay circles on the map: those that a running site has measured, or a plan's list. GUI
// thread.
#pragma once

#include "maps/map_scene.hpp"
#include "ui/session.hpp"

namespace centipede::ui {

class Circles : public QObject {
    Q_OBJECT
    QML_ELEMENT
    QML_UNCREATABLE("The workspace has it")
    Q_PROPERTY(bool shown MEMBER shown_ NOTIFY shownChanged)
    /// For the legend. Empty while they are not shown.
    Q_PROPERTY(QString summary MEMBER summary_ NOTIFY changed)

public:
    Circles(Session& session, maps::MapScene& scene);

Q_SIGNALS:
    void shownChanged();
    void changed();

private:
    void refresh();

    Session& session_;
    maps::MapScene& scene_;
    bool shown_ = false;
    QString summary_;
};

} // namespace centipede::ui
