#include "ui/plan/plan_figures.hpp"

#include "core/base/text.hpp"
#include "core/report/drill_report.hpp"
#include "ui/wording.hpp"

namespace centipede::ui {

PlanFigures::PlanFigures(Session& session) : session_(session) {
    connect(&session_, &Session::fleetChanged, this, &PlanFigures::refresh);
}

void PlanFigures::refresh() {
    const Equipment equipment = equipmentOf(session_.fleet(), session_.config()->plan.assumed);
    assumed_ = {{"storage", toQString(formatBytes(equipment.storageBytes.assumed))},
                {"bitrate", toQString(formatRate(equipment.bitsPerSecond.assumed))},
                {"link-rate", toQString(formatRate(equipment.linkBitsPerSecond.assumed))}};
    assumptions_ = toQString(report::describeAssumptions(equipment));
    capacity_ = {};
    safeRadius_.clear();
    bound_.clear();
    days_.clear();
    demands_.clear();
    warning_.clear();
    if (session_.hasPlan()) {
        describePlan();
    }
    Q_EMIT changed();
}

void PlanFigures::describePlan() {
    const Plan& plan = session_.plan();
    capacity_ = capacityOf(session_.fleet(), plan.schedule, session_.config()->plan.assumed);
    safeRadiusM_ = plan.safeRadiusM();
    safeRadius_ = distanceText(safeRadiusM_);
    bound_ = plan.boundM - safeRadiusM_ < 1
                 ? tr("No schedule could do better with this storage.")
                 : tr("That is %1% of %2, which no schedule could exceed with these settings.")
                       .arg(std::floor(100 * safeRadiusM_ / plan.boundM))
                       .arg(distanceText(plan.boundM));
    daysKept_ = capacity_.daysKept();
    days_ = daysText(daysKept_);
    const auto add = [this](const QString& name, const std::string& value) {
        demands_.append(QVariantMap{{"name", name}, {"value", toQString(value)}});
    };
    add(tr("Highest uplink"), formatRate(capacity_.most(&NodeCapacity::uplinkBitsPerSecond)));
    add(tr("Highest downlink"), formatRate(capacity_.most(&NodeCapacity::downlinkBitsPerSecond)));
    add(tr("Most written in a day"),
        formatBytes(capacity_.most(&NodeCapacity::writtenBytesPerDay)));
    add(tr("Slowest to send a part"),
        fmt::format("{:.0f} ms", std::ceil(capacity_.most(&NodeCapacity::sendingMs))));
    if (const std::size_t overloaded = capacity_.overloadedLinks(); overloaded > 0) {
        warning_ = tr("At %1 the traffic is more than the link can carry. The worst is “%2”.")
                       .arg(toQString(countOf(overloaded, "camera")),
                            toQString(printable(session_.fleet()[capacity_.busiest].label())));
    }
}

} // namespace centipede::ui
