#include "ui/plan/schedule_table.hpp"

#include "core/base/text.hpp"
#include "ui/wording.hpp"

namespace centipede::ui {

ScheduleTable::ScheduleTable(Session& session, const PlanFigures& figures)
    : SortedCameras(session, std::to_underlying(Column::SafeRadius)), figures_(figures) {
    connect(&figures_, &PlanFigures::changed, this, &ScheduleTable::refresh);
}

std::size_t ScheduleTable::size() const {
    return session().hasPlan()
               ? std::min(session().fleet().size(), figures_.capacity().nodes.size())
               : 0;
}

SortedCameras::Key ScheduleTable::keyOf(int column, std::size_t camera) const {
    const NodeCapacity& node = figures_.capacity().nodes[camera];
    switch (static_cast<Column>(column)) {
    case Column::SafeRadius:
        return session().plan().weakestSpots[camera].radiusM;
    case Column::Kept:
        return node.daysKept;
    case Column::Holds:
        return static_cast<double>(node.held);
    case Column::Uplink:
        return node.uplinkBitsPerSecond;
    case Column::Downlink:
        return node.downlinkBitsPerSecond;
    case Column::Written:
        return node.writtenBytesPerDay;
    case Column::Holders:
        return holdersOf(camera);
    default:
        return toQString(session().fleet()[camera].label());
    }
}

QString ScheduleTable::holdersOf(std::size_t camera) const {
    QStringList ids;
    for (const std::size_t holder : session().plan().schedule[camera].holders) {
        ids += toQString(session().fleet()[holder].id.text());
    }
    return ids.join(u", ");
}

QStringList ScheduleTable::cellsOf(std::size_t camera) const {
    const Camera& each = session().fleet()[camera];
    const Plan& plan = session().plan();
    const NodeCapacity& node = figures_.capacity().nodes[camera];
    const QString none = QStringLiteral("–");
    return {toQString(printable(each.label())),
            each.storageOnly ? none : distanceText(plan.weakestSpots[camera].radiusM),
            each.storageOnly ? none : daysText(node.daysKept),
            tr("%L1 of %L2").arg(node.held).arg(plan.slots[camera]),
            toQString(formatRate(node.uplinkBitsPerSecond)),
            toQString(formatRate(node.downlinkBitsPerSecond)),
            toQString(formatBytes(node.writtenBytesPerDay)),
            holdersOf(camera)};
}

} // namespace centipede::ui
