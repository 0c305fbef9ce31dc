// The survival curves of the open plan and of the other strategies. GUI thread.
#pragma once

#include "core/analysis/survival.hpp"
#include "ui/drill.hpp"
#include "ui/job.hpp"

namespace centipede::ui {

class Curves : public QObject {
    Q_OBJECT
    QML_ELEMENT
    QML_UNCREATABLE("The workspace has it")
    Q_PROPERTY(centipede::ui::Job* job READ job CONSTANT)
    /// While they are, they follow the plan and the drill's falloff.
    Q_PROPERTY(bool watched MEMBER watched_ NOTIFY watchedChanged)
    Q_PROPERTY(QVariant chart MEMBER chart_ NOTIFY changed)
    /// Each strategy's safe radius, as name and value.
    Q_PROPERTY(QVariantList radii MEMBER radii_ NOTIFY changed)
    Q_PROPERTY(QString method MEMBER method_ NOTIFY changed)

public:
    Curves(Session& session, Drill& drill);

    Q_INVOKABLE void find();
    Job* job() { return &job_; }

Q_SIGNALS:
    void watchedChanged();
    void changed();

private:
    struct Found {
        std::vector<Rival> rivals;
        Survival survival;
    };

    void forget();
    void show(Found found);

    Session& session_;
    Drill& drill_;
    bool watched_ = false;
    double falloff_ = 0;
    std::vector<Rival> rivals_;
    QVariant chart_;
    QVariantList radii_;
    QString method_;
    Job job_;
};

} // namespace centipede::ui
