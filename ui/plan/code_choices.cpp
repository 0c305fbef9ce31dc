#include "ui/plan/code_choices.hpp"

#include "core/base/text.hpp"
#include "ui/wording.hpp"

namespace centipede::ui {
namespace {

/// In the order of the table's columns.
std::array<double, 5> figuresOf(const CodePoint& point) {
    return {point.plan->safeRadiusM(), point.storage, point.repair.read, point.repair.crossed,
            point.repairSeconds};
}

QString figureText(std::size_t column, double value) {
    if (column == 0) {
        return distanceText(value);
    }
    return column == 4 ? toQString(formatSpan(value))
                       : QStringLiteral("%L1×").arg(value, 0, 'f', column == 1 ? 2 : 1);
}

} // namespace

CodeChoices::CodeChoices(Session& session, PlanEditor& editor)
    : session_(session), editor_(editor) {
    connect(&session_, &Session::fleetChanged, this, &CodeChoices::follow);
    connect(this, &CodeChoices::watchedChanged, this, [this] {
        if (watched_) {
            find();
        } else {
            job_.cancel();
        }
    });
}

void CodeChoices::follow() {
    job_.cancel();
    // Choosing one of them leaves the others true.
    if (!std::ranges::contains(points_, session_.sharedPlan(), &CodePoint::plan)) {
        points_.clear();
    }
    Q_EMIT changed();
    if (watched_) {
        find();
    }
}

void CodeChoices::find() {
    if (!session_.hasPlan() || !points_.empty()) {
        return;
    }
    job_.start(
        tr("Planning with other codes"),
        [config = session_.config(), plan = session_.sharedPlan()](const Progress& progress) {
            return compareCodes(config->fleet, config->plan, plan, progress);
        },
        [this](std::vector<CodePoint> points) {
            points_ = std::move(points);
            Q_EMIT changed();
        });
}

QVariantList CodeChoices::rows() const {
    QVariantList rows;
    for (const CodePoint& point : points_) {
        QVariantList figures;
        for (std::size_t column = 0; const double value : figuresOf(point)) {
            const auto of = [column](const CodePoint& each) { return figuresOf(each).at(column); };
            const double least = of(*std::ranges::min_element(points_, {}, of));
            const double most = of(*std::ranges::max_element(points_, {}, of));
            const QString text = figureText(column, value);
            figures.append(
                QVariantMap{{"text", text},
                            {"share", most > 0 ? value / most : 0},
                            {"best", text == figureText(column, column == 0 ? most : least)}});
            ++column;
        }
        rows.append(QVariantMap{{"name", toQString(titleOf(point))},
                                {"current", point.plan == session_.sharedPlan()},
                                {"figures", figures}});
    }
    return rows;
}

void CodeChoices::choose(int row) {
    if (const auto index = static_cast<std::size_t>(row); index < points_.size()) {
        SiteConfig config = *session_.config();
        config.plan = points_[index].request;
        editor_.adopt(tr("changing the code"), std::move(config), points_[index].plan);
    }
}

} // namespace centipede::ui
