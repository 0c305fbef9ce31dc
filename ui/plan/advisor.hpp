// The two what-ifs of a plan: other numbers of days kept, and one more storage node. GUI thread.
#pragma once

#include "core/analysis/storage_node.hpp"
#include "core/analysis/trade.hpp"
#include "ui/plan/plan_editor.hpp"

namespace centipede::ui {

class Advisor : public QObject {
    Q_OBJECT
    QML_ELEMENT
    QML_UNCREATABLE("The workspace has it")
    Q_PROPERTY(centipede::ui::Job* tradeJob READ tradeJob CONSTANT)
    /// While it is, the trade follows the plan.
    Q_PROPERTY(bool tradeWatched MEMBER tradeWatched_ NOTIFY watchedChanged)
    Q_PROPERTY(QVariant tradeChart MEMBER tradeChart_ NOTIFY tradeChanged)
    /// Each has days, radius and current.
    Q_PROPERTY(QVariantList tradeChoices READ tradeChoices NOTIFY tradeChanged)

    Q_PROPERTY(centipede::ui::Job* nodeJob READ nodeJob CONSTANT)
    /// Invalid unless a node is suggested, and would help.
    Q_PROPERTY(QGeoCoordinate nodePosition READ nodePosition NOTIFY nodeChanged)
    Q_PROPERTY(QString nodeText READ nodeText NOTIFY nodeChanged)

public:
    Advisor(Session& session, PlanEditor& editor);

    Q_INVOKABLE void findTrade();
    Q_INVOKABLE void chooseTrade(int choice);
    Q_INVOKABLE void suggestNode();
    Q_INVOKABLE void addNode();
    Q_INVOKABLE void dismissNode();

    Job* tradeJob() { return &tradeJob_; }
    Job* nodeJob() { return &nodeJob_; }
    [[nodiscard]] QVariantList tradeChoices() const;
    [[nodiscard]] QGeoCoordinate nodePosition() const;
    [[nodiscard]] QString nodeText() const;

Q_SIGNALS:
    void watchedChanged();
    void tradeChanged();
    void nodeChanged();

private:
    void follow();

    Session& session_;
    PlanEditor& editor_;
    bool tradeWatched_ = false;
    std::vector<TradePoint> trade_;
    QVariant tradeChart_;
    std::optional<NodeSuggestion> node_;
    Job tradeJob_;
    Job nodeJob_;
};

} // namespace centipede::ui
