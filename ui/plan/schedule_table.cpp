#include "ui/plan/schedule_table.hpp"

#include "core/base/text.hpp"
#include "ui/wording.hpp"

#include <QCollator>

#include <numeric>

namespace centipede::ui {

ScheduleTable::ScheduleTable(Session& session, const PlanFigures& figures)
    : session_(session), figures_(figures) {
    connect(&figures_, &PlanFigures::changed, this, &ScheduleTable::refresh);
}

void ScheduleTable::sortBy(int column) {
    descending_ = column == sortColumn_ && !descending_;
    sortColumn_ = std::clamp<int>(column, 0, std::to_underlying(Column::Holders));
    refresh();
    Q_EMIT sortChanged();
}

double ScheduleTable::numberIn(Column column, std::size_t camera) const {
    const NodeCapacity& node = figures_.capacity().nodes[camera];
    const std::array numbers{0.0,
                             session_.plan().weakestSpots[camera].radiusM,
                             node.daysKept,
                             static_cast<double>(node.held),
                             node.uplinkBitsPerSecond,
                             node.downlinkBitsPerSecond,
                             node.writtenBytesPerDay};
    return numbers.at(std::to_underlying(column));
}

QString ScheduleTable::holdersOf(std::size_t camera) const {
    QStringList ids;
    for (const std::size_t holder : session_.plan().schedule[camera].holders) {
        ids += toQString(session_.fleet()[holder].id.text());
    }
    return ids.join(u", ");
}

void ScheduleTable::refresh() {
    std::vector<std::size_t> order(session_.hasPlan() ? session_.fleet().size() : 0);
    std::ranges::iota(order, 0U);
    const auto sortWith = [&](auto isBefore) {
        std::ranges::stable_sort(order, [&](std::size_t a, std::size_t b) {
            return descending_ ? isBefore(b, a) : isBefore(a, b);
        });
    };
    const auto column = static_cast<Column>(sortColumn_);
    if (column == Column::Camera || column == Column::Holders) {
        // The C locale's collator would put "cam-10" before "cam-9".
        QCollator collator(QLocale().language() == QLocale::C ? QLocale(QLocale::English)
                                                              : QLocale());
        collator.setNumericMode(true);
        std::vector<QCollatorSortKey> keys;
        for (const std::size_t camera : order) {
            keys.push_back(collator.sortKey(column == Column::Camera
                                                ? toQString(session_.fleet()[camera].label())
                                                : holdersOf(camera)));
        }
        sortWith([&](std::size_t a, std::size_t b) { return keys[a] < keys[b]; });
    } else {
        sortWith([&](std::size_t a, std::size_t b) {
            return numberIn(column, a) < numberIn(column, b);
        });
    }
    setOrder(std::move(order));
}

QVariant ScheduleTable::data(const QModelIndex& index, int role) const {
    const auto camera = static_cast<std::size_t>(cameraAt(index.row()));
    if (role == CameraRole) {
        return cameraAt(index.row());
    }
    if (role != CellsRole || camera >= figures_.capacity().nodes.size()) {
        return role == CellsRole ? QVariant(QStringList()) : QVariant();
    }
    const Camera& each = session_.fleet()[camera];
    const NodeCapacity& node = figures_.capacity().nodes[camera];
    const QString none = QStringLiteral("–");
    return QStringList{
        toQString(printable(each.label())),
        each.storageOnly ? none : distanceText(session_.plan().weakestSpots[camera].radiusM),
        each.storageOnly ? none : daysText(node.daysKept),
        tr("%L1 of %L2").arg(node.held).arg(session_.plan().slots[camera]),
        toQString(formatRate(node.uplinkBitsPerSecond)),
        toQString(formatRate(node.downlinkBitsPerSecond)),
        toQString(formatBytes(node.writtenBytesPerDay)),
        holdersOf(camera)};
}

QHash<int, QByteArray> ScheduleTable::roleNames() const {
    return {{CameraRole, "camera"}, {CellsRole, "cells"}};
}

} // namespace centipede::ui
