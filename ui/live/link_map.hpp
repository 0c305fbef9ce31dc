// The links on the map, as a running site's cameras measure them: the selected node's with their
// figures, or else everyone's. GUI thread.
#pragma once

#include "maps/map_scene.hpp"
#include "ui/selection.hpp"

namespace centipede::ui {

class LinkMap : public QObject {
    Q_OBJECT
    QML_ELEMENT
    QML_UNCREATABLE("The workspace has it")
    Q_PROPERTY(bool shown MEMBER shown_ NOTIFY shownChanged)
    /// How many are good, fair and poor, for the legend. Empty while they are not shown.
    Q_PROPERTY(QList<int> counts MEMBER counts_ NOTIFY changed)

public:
    /// Past this many, the best are left out.
    static constexpr std::size_t mostDrawn = 1500;

    LinkMap(Session& session, Selection& selection, maps::MapScene& scene);

Q_SIGNALS:
    void shownChanged();
    void changed();

private:
    void refresh();

    Session& session_;
    Selection& selection_;
    maps::MapScene& scene_;
    bool shown_ = false;
    QList<int> counts_;
};

} // namespace centipede::ui
