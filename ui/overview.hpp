// Whether everything is safe: a running site's figures, and its traffic of the last minutes. GUI
// thread.
#pragma once

#include "maps/map_scene.hpp"
#include "ui/session.hpp"

namespace centipede {
struct Pulse;
}

namespace centipede::ui {

class Overview : public QObject {
    Q_OBJECT
    QML_ELEMENT
    QML_UNCREATABLE("The workspace has it")
    /// The most of any camera that reports.
    Q_PROPERTY(double unprotectedSeconds MEMBER unprotectedSeconds_ NOTIFY changed)
    /// Of the shards that have been missing since all was last whole. Negative if none are.
    Q_PROPERTY(double repairProgress MEMBER repairProgress_ NOTIFY changed)
    Q_PROPERTY(QString storageText MEMBER storageText_ NOTIFY changed)
    /// Negative where there is no limit.
    Q_PROPERTY(double storageShare MEMBER storageShare_ NOTIFY changed)
    Q_PROPERTY(QString keptText MEMBER keptText_ NOTIFY changed)
    Q_PROPERTY(QString leftText MEMBER leftText_ NOTIFY changed)
    /// Traffic, seconds not yet protected, and cameras.
    Q_PROPERTY(QVariantList charts MEMBER charts_ NOTIFY chartsChanged)
    Q_PROPERTY(bool flowsShown MEMBER flowsShown_ NOTIFY chartsChanged)

public:
    Overview(Session& session, maps::MapScene& scene);
    Overview(const Overview&) = delete;
    Overview& operator=(const Overview&) = delete;
    ~Overview() override;

Q_SIGNALS:
    void changed();
    void chartsChanged();

private:
    struct History;

    void reset();
    void refresh();
    void describeStorage(const proto::Overview& overview, const Pulse& pulse);
    void takeSample(const proto::Overview& overview, const Pulse& pulse);
    [[nodiscard]] std::vector<maps::MapFlow> findFlows(const proto::Overview& overview);

    Session& session_;
    maps::MapScene& scene_;
    std::unique_ptr<History> history_;
    double unprotectedSeconds_ = 0;
    double repairProgress_ = -1;
    QString storageText_;
    double storageShare_ = -1;
    QString keptText_;
    QString leftText_;
    QVariantList charts_;
    bool flowsShown_ = false;
};

} // namespace centipede::ui
