#include "ui/plan/advisor.hpp"

#include "core/base/text.hpp"
#include "core/report/charts.hpp"
#include "maps/viewport.hpp"
#include "ui/chart_view.hpp"
#include "ui/wording.hpp"

namespace centipede::ui {

Advisor::Advisor(Session& session, PlanEditor& editor) : session_(session), editor_(editor) {
    connect(&session_, &Session::fleetChanged, this, &Advisor::follow);
    connect(this, &Advisor::watchedChanged, this, [this] {
        if (tradeWatched_) {
            findTrade();
        } else {
            tradeJob_.cancel();
        }
    });
}

void Advisor::follow() {
    dismissNode();
    tradeJob_.cancel();
    // Choosing one of the points leaves the others true.
    if (!std::ranges::contains(trade_, session_.sharedPlan(), &TradePoint::plan)) {
        trade_.clear();
        tradeChart_.clear();
    }
    Q_EMIT tradeChanged();
    if (tradeWatched_) {
        findTrade();
    }
}

void Advisor::findTrade() {
    if (!session_.hasPlan() || !trade_.empty()) {
        return;
    }
    tradeJob_.start(
        tr("Planning for other retentions"),
        [config = session_.config()](const Progress& progress) -> Result<std::vector<TradePoint>> {
            CENTIPEDE_TRY(auto points, tradeDaysForRadius(config->fleet, config->plan, progress));
            if (points.empty()) {
                return fail(Fault::NotFound,
                            "no other retention is possible within this plan's limits");
            }
            return points;
        },
        [this](std::vector<TradePoint> points) {
            trade_ = std::move(points);
            tradeChart_ =
                QVariant::fromValue(std::make_shared<const Chart>(report::tradeChart(trade_)));
            Q_EMIT tradeChanged();
        });
}

QVariantList Advisor::tradeChoices() const {
    QVariantList choices;
    for (const TradePoint& point : trade_) {
        choices.append(QVariantMap{
            {"days", daysText(point.daysKept)},
            {"radius", distanceText(point.plan->safeRadiusM())},
            {"current", session_.hasPlan() && point.plan->schedule == session_.plan().schedule}});
    }
    return choices;
}

void Advisor::chooseTrade(int choice) {
    if (const auto index = static_cast<std::size_t>(choice); index < trade_.size()) {
        SiteConfig config = *session_.config();
        config.plan = trade_[index].request;
        editor_.adopt(tr("changing the days kept"), std::move(config), trade_[index].plan);
    }
}

void Advisor::suggestNode() {
    dismissNode();
    nodeJob_.start(
        tr("Trying places for the node"),
        [config = session_.config()](const Progress& progress) {
            return suggestStorageNode(config->fleet, config->plan, progress);
        },
        [this](NodeSuggestion suggestion) {
            node_ = std::move(suggestion);
            Q_EMIT nodeChanged();
        });
}

void Advisor::dismissNode() {
    nodeJob_.cancel();
    node_.reset();
    Q_EMIT nodeChanged();
}

void Advisor::addNode() {
    if (node_) {
        SiteConfig config = *session_.config();
        config.plan.code = siteCodeOf(config.fleet, config.plan);
        config.fleet.push_back(node_->site.node);
        editor_.adopt(tr("adding a storage node"), std::move(config),
                      std::make_shared<const Plan>(node_->plan));
    }
}

QGeoCoordinate Advisor::nodePosition() const {
    const bool helps = node_ && session_.hasPlan() && node_->improvesOn(session_.plan());
    return helps ? maps::toCoordinate(node_->site.node.position) : QGeoCoordinate();
}

QString Advisor::nodeText() const {
    if (!nodePosition().isValid()) {
        return node_ ? tr("One more node at the site’s edge would not raise the safe radius.")
                     : QString();
    }
    return tr("A node of %1 beside “%2” raises the safe radius from %3 to %4.")
        .arg(toQString(formatBytes(*node_->site.node.storageBytes)),
             toQString(printable(session_.fleet()[node_->site.beside].label())),
             distanceText(session_.plan().safeRadiusM()), distanceText(node_->plan.safeRadiusM()));
}

} // namespace centipede::ui
