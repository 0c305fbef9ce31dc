// The trade between the codes that a plan could use. GUI thread.
#pragma once

#include "core/analysis/code_trade.hpp"
#include "ui/plan/plan_editor.hpp"

namespace centipede::ui {

class CodeChoices : public QObject {
    Q_OBJECT
    QML_ELEMENT
    QML_UNCREATABLE("The workspace has it")
    Q_PROPERTY(centipede::ui::Job* job READ job CONSTANT)
    /// While it is, the rows follow the plan.
    Q_PROPERTY(bool watched MEMBER watched_ NOTIFY watchedChanged)
    /// Each has name, holders, current and figures. Each figure has text, best, and its share of
    /// the largest in its column.
    Q_PROPERTY(QVariantList rows READ rows NOTIFY changed)

public:
    CodeChoices(Session& session, PlanEditor& editor);

    Q_INVOKABLE void find();
    Q_INVOKABLE void choose(int row);

    Job* job() { return &job_; }
    [[nodiscard]] QVariantList rows() const;

Q_SIGNALS:
    void watchedChanged();
    void changed();

private:
    void follow();

    Session& session_;
    PlanEditor& editor_;
    bool watched_ = false;
    std::vector<CodePoint> points_;
    Job job_;
};

} // namespace centipede::ui
