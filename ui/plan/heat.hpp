// The heat map of the drill's attack: what it would lose, wherever it struck. GUI thread.
#pragma once

#include "maps/map_scene.hpp"
#include "ui/drill.hpp"
#include "ui/job.hpp"

namespace centipede::ui {

class Heat : public QObject {
    Q_OBJECT
    QML_ELEMENT
    QML_UNCREATABLE("The workspace has it")
    Q_PROPERTY(centipede::ui::Job* job READ job CONSTANT)
    Q_PROPERTY(bool shown MEMBER shown_ NOTIFY shownChanged)
    /// The size of attack that it is for.
    Q_PROPERTY(QString radiusText MEMBER radiusText_ NOTIFY changed)
    /// The most cameras that lose footage anywhere; empty if none does.
    Q_PROPERTY(QString worstText MEMBER worstText_ NOTIFY changed)

public:
    Heat(Session& session, Drill& drill, maps::MapScene& scene);

    /// Puts the attack where it does most harm.
    Q_INVOKABLE void attackWorstPlace();
    Job* job() { return &job_; }

Q_SIGNALS:
    void shownChanged();
    void changed();

private:
    /// The drill's disc or, with none, one half as large again as the safe radius.
    [[nodiscard]] Disc wantedShape() const;
    void forget();
    void find();

    Session& session_;
    Drill& drill_;
    maps::MapScene& scene_;
    bool shown_ = false;
    Disc shape_;
    QString radiusText_;
    QString worstText_;
    /// It waits for a drag to end.
    QTimer pause_;
    Job job_;
};

} // namespace centipede::ui
