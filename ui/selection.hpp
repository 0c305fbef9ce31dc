// The selected camera, as the inspector shows it. GUI thread.
#pragma once

#include "ui/camera_model.hpp"
#include "ui/plan/plan_figures.hpp"

namespace centipede::ui {

class Selection : public QObject {
    Q_OBJECT
    QML_ELEMENT
    QML_UNCREATABLE("The workspace has it")
    /// Its index in the fleet, or -1.
    Q_PROPERTY(int camera READ camera WRITE select NOTIFY cameraChanged)
    Q_PROPERTY(QString label MEMBER label_ NOTIFY changed)
    Q_PROPERTY(QString status MEMBER status_ NOTIFY changed)
    Q_PROPERTY(int marker MEMBER marker_ NOTIFY changed)
    Q_PROPERTY(bool destroyed MEMBER destroyed_ NOTIFY changed)
    Q_PROPERTY(QString problem MEMBER problem_ NOTIFY changed)
    Q_PROPERTY(QString safeRadiusText MEMBER safeRadiusText_ NOTIFY changed)
    Q_PROPERTY(int holdersLeft MEMBER holdersLeft_ NOTIFY changed)
    Q_PROPERTY(int holdersNeeded MEMBER holdersNeeded_ NOTIFY changed)
    /// How many more holders it can lose, whichever they are. Negative if its footage is lost.
    Q_PROPERTY(int holdersSpare MEMBER holdersSpare_ NOTIFY changed)
    /// Its code is locally repairable, so not every `holdersNeeded` of them will do.
    Q_PROPERTY(bool grouped MEMBER grouped_ NOTIFY changed)
    /// Each has camera, label, marker and distance.
    Q_PROPERTY(QVariantList holders MEMBER holders_ NOTIFY holdersChanged)
    /// The same for the first few of the cameras whose shards it holds.
    Q_PROPERTY(QVariantList owners MEMBER ownerRows_ NOTIFY holdersChanged)
    Q_PROPERTY(int ownerCount READ ownerCount NOTIFY changed)
    Q_PROPERTY(bool storageOnly MEMBER storageOnly_ NOTIFY changed)
    /// What can be typed over in a plan, by the names of a list's columns.
    Q_PROPERTY(QVariantMap fields MEMBER fields_ NOTIFY fieldsChanged)
    /// Each has name and value.
    Q_PROPERTY(QVariantList capacity MEMBER capacity_ NOTIFY detailsChanged)
    /// Likewise.
    Q_PROPERTY(QVariantList details MEMBER details_ NOTIFY detailsChanged)
    Q_PROPERTY(int linkDelayMs READ linkDelayMs NOTIFY changed)
    Q_PROPERTY(double linkMegabits READ linkMegabits NOTIFY changed)
    Q_PROPERTY(bool linkDown READ isLinkDown NOTIFY changed)

public:
    Selection(Session& session, CameraModel& cameras, const PlanFigures& figures);

    [[nodiscard]] int camera() const { return camera_; }
    void select(int camera);
    [[nodiscard]] const std::vector<std::size_t>& owners() const { return owners_; }
    [[nodiscard]] int ownerCount() const { return static_cast<int>(owners_.size()); }

    [[nodiscard]] int linkDelayMs() const { return static_cast<int>(link_.delay / 1ms); }
    [[nodiscard]] double linkMegabits() const { return link_.bitsPerSecond / 1e6; }
    [[nodiscard]] bool isLinkDown() const { return link_.down; }
    Q_INVOKABLE void setLink(int delayMs, double megabits, bool down);

Q_SIGNALS:
    void cameraChanged();
    void changed();
    void holdersChanged();
    void detailsChanged();
    void fieldsChanged();

private:
    void refresh();
    void follow();
    void describeFixedFacts();
    [[nodiscard]] QVariantList listByDistance(std::size_t camera,
                                              std::span<const std::size_t> others) const;
    [[nodiscard]] QVariantList listCapacity(std::size_t camera) const;
    [[nodiscard]] QVariantList listDetails(std::size_t camera) const;

    Session& session_;
    CameraModel& cameras_;
    const PlanFigures& figures_;
    int camera_ = -1;
    /// The fleet that `camera_` is an index in.
    std::shared_ptr<const Ground> ground_;
    std::size_t fleetSize_ = 0;
    std::vector<std::size_t> owners_;
    QVariantList ownerRows_;
    QVariantList capacity_;
    QVariantMap fields_;
    bool storageOnly_ = false;
    QString id_;
    QString label_;
    QString status_;
    int marker_ = 0;
    bool destroyed_ = false;
    QString problem_;
    QString safeRadiusText_;
    int holdersLeft_ = 0;
    int holdersNeeded_ = 0;
    int holdersSpare_ = 0;
    bool grouped_ = false;
    QVariantList holders_;
    QVariantList details_;
    LinkConditions link_;
};

} // namespace centipede::ui
