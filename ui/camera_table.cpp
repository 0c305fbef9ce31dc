#include "ui/camera_table.hpp"

#include "core/base/text.hpp"
#include "core/planning/safety.hpp"
#include "ui/wording.hpp"

namespace centipede::ui {

CameraTable::CameraTable(Session& session, const CameraModel& cameras)
    : SortedCameras(session, std::to_underlying(Column::State)), cameras_(cameras) {
    connect(&cameras_, &CameraModel::totalsChanged, this, &CameraTable::refresh);
}

std::size_t CameraTable::size() const {
    return std::min(cameras_.rows().size(), session().view().gone.size());
}

int CameraTable::markerOf(std::size_t camera) const {
    return static_cast<int>(cameras_.rows()[camera].marker);
}

QString CameraTable::wordsOf(std::size_t camera) const {
    const CameraModel::Row& row = cameras_.rows()[camera];
    return row.label + u'\n' + row.id + u'\n' + row.status;
}

std::size_t CameraTable::holdersInReach(std::size_t camera) const {
    return session().hasPlan()
               ? survivingHolders(session().plan().schedule[camera], session().view().gone)
               : 0;
}

SortedCameras::Key CameraTable::keyOf(int column, std::size_t camera) const {
    const SiteView& view = session().view();
    const CameraHealth& health = view.snapshot.health.cameras[camera];
    switch (static_cast<Column>(column)) {
    case Column::Id:
        return cameras_.rows()[camera].id;
    case Column::State:
        // The worst come first.
        return -markerOf(camera) - cameras_.rows()[camera].chance / 2;
    case Column::SafeRadius:
        return view.safeRadiusM[camera].value_or(-1);
    case Column::Holders:
        return static_cast<double>(holdersInReach(camera));
    case Column::Held:
        return static_cast<double>(health.heldBytes);
    case Column::Newest:
        // Cameras that are recording would change places at every report.
        return health.recording && !view.gone[camera] ? std::numeric_limits<double>::max()
               : health.head ? static_cast<double>(toMicros(health.head->end))
                             : 0.0;
    default:
        return cameras_.rows()[camera].label;
    }
}

QStringList CameraTable::cellsOf(std::size_t camera) const {
    const CameraModel::Row& row = cameras_.rows()[camera];
    const SiteView& view = session().view();
    const CameraHealth& health = view.snapshot.health.cameras[camera];
    const QString none = QStringLiteral("–");
    const bool placed = session().hasPlan() && !session().fleet()[camera].storageOnly;
    return {row.label,
            row.id,
            row.status,
            placed ? view.safeRadiusM[camera].transform(distanceText).value_or(tr("None")) : none,
            placed ? tr("%1 of %2")
                         .arg(holdersInReach(camera))
                         .arg(session().plan().schedule[camera].code.n)
                   : none,
            session().isRunning() ? toQString(formatBytes(static_cast<double>(health.heldBytes)))
                                  : none,
            health.head ? momentText(health.head->end) : none};
}

} // namespace centipede::ui
