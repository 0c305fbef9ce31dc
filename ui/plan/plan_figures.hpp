// What the open plan guarantees and what it asks of the equipment, in words. GUI thread.
#pragma once

#include "core/planning/capacity.hpp"
#include "ui/session.hpp"

namespace centipede::ui {

class PlanFigures : public QObject {
    Q_OBJECT
    QML_ELEMENT
    QML_UNCREATABLE("The workspace has it")
    /// All are empty while there is no plan.
    Q_PROPERTY(QString safeRadius MEMBER safeRadius_ NOTIFY changed)
    Q_PROPERTY(double safeRadiusM MEMBER safeRadiusM_ NOTIFY changed)
    Q_PROPERTY(QString bound MEMBER bound_ NOTIFY changed)
    Q_PROPERTY(QString days MEMBER days_ NOTIFY changed)
    Q_PROPERTY(double daysKept MEMBER daysKept_ NOTIFY changed)
    /// Each has name and value.
    Q_PROPERTY(QVariantList demands MEMBER demands_ NOTIFY changed)
    Q_PROPERTY(QString assumptions MEMBER assumptions_ NOTIFY changed)
    Q_PROPERTY(QString warning MEMBER warning_ NOTIFY changed)
    /// What a camera that states none is given, by the names of a list's columns.
    Q_PROPERTY(QVariantMap assumed MEMBER assumed_ NOTIFY changed)

public:
    explicit PlanFigures(Session& session);

    [[nodiscard]] const Capacity& capacity() const { return capacity_; }

Q_SIGNALS:
    void changed();

private:
    void refresh();
    void describePlan();

    Session& session_;
    Capacity capacity_;
    QString safeRadius_;
    double safeRadiusM_ = 0;
    QString bound_;
    QString days_;
    double daysKept_ = 0;
    QVariantList demands_;
    QString assumptions_;
    QString warning_;
    QVariantMap assumed_;
};

} // namespace centipede::ui
