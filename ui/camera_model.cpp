#include "ui/camera_model.hpp"

#include "core/base/text.hpp"
#include "ui/wording.hpp"

#include <QLocale>

namespace centipede::ui {

CameraModel::CameraModel(Session& session, Drill& drill) : session_(session), drill_(drill) {
    // The drill follows the session, and announces every change of site.
    connect(&drill_, &Drill::changed, this, &CameraModel::refresh);
    connect(&session_, &Session::viewChanged, this, &CameraModel::refresh);
}

int CameraModel::rowCount(const QModelIndex& parent) const {
    return parent.isValid() ? 0 : total();
}

QVariant CameraModel::data(const QModelIndex& index, int role) const {
    if (!index.isValid()) {
        return {};
    }
    const Row& row = rows_[static_cast<std::size_t>(index.row())];
    switch (role) {
    case CameraRole:
        return index.row();
    case IdRole:
        return row.id;
    case LabelRole:
        return row.label;
    case MarkerRole:
        return static_cast<int>(row.marker);
    case StatusRole:
        return row.status;
    default:
        return {};
    }
}

QHash<int, QByteArray> CameraModel::roleNames() const {
    return {{CameraRole, "camera"},
            {IdRole, "cameraId"},
            {LabelRole, "label"},
            {MarkerRole, "marker"},
            {StatusRole, "status"}};
}

CameraModel::Row CameraModel::describe(std::size_t camera) const {
    using enum maps::Marker::State;
    const SiteSnapshot& now = session_.view().snapshot;
    const CameraHealth& health = now.health.cameras[camera];
    const bool destroyed = now.cameras[camera].destroyed;
    const Recovery* recovery = drill_.recoveryOf(camera);
    if (recovery != nullptr && !recovery->recovered) {
        return destroyed ? Row{DestroyedAndLost, tr("Destroyed, footage lost")}
                         : Row{Lost, tr("Standing, but footage lost")};
    }
    // Below one in a hundred, the marker would cry wolf on the whole site.
    if (const double chance = drill_.chanceLost(camera); chance >= 0.01) {
        return {Doomed,
                chance == 1
                    ? tr("Its footage would be lost")
                    : tr("Chance of losing its footage: %1").arg(toQString(formatChance(chance)))};
    }
    if (destroyed) {
        return {Destroyed,
                recovery != nullptr ? tr("Destroyed, footage recovered") : tr("Destroyed")};
    }
    if (const double chance = drill_.chanceDestroyed(camera); chance > 0) {
        return {Targeted,
                chance == 1
                    ? tr("Would be destroyed")
                    : tr("Chance of being destroyed: %1").arg(toQString(formatChance(chance)))};
    }
    if (health.recording) {
        return {Recording,
                isBehind(camera) ? tr("Recording, but behind in sending") : tr("Recording")};
    }
    if (health.state == CameraHealth::State::Silent) {
        return {Silent, tr("Not answering")};
    }
    return health.problem.empty() ? Row{Starting, tr("Starting")}
                                  : Row{Silent, tr("Not recording")};
}

/// Parts also wait for a holder that is gone, and that is not the camera falling behind.
bool CameraModel::isBehind(std::size_t camera) const {
    const SiteView& view = session_.view();
    const CameraHealth& health = view.snapshot.health.cameras[camera];
    const Placement& placement = session_.plan().schedule[camera];
    return health.waitingParts > 12 && survivingHolders(placement, view.gone) == placement.code.n;
}

void CameraModel::refresh() {
    const Fleet& fleet = session_.fleet();
    std::vector<Row> rows;
    for (std::size_t camera = 0; camera < fleet.size(); ++camera) {
        Row& row = rows.emplace_back(describe(camera));
        row.id = toQString(fleet[camera].id.text());
        row.label = toQString(printable(fleet[camera].label()));
    }
    if (rows.size() != rows_.size()) {
        beginResetModel();
        rows_ = std::move(rows);
        endResetModel();
    } else {
        for (std::size_t i = 0; i < rows.size(); ++i) {
            if (rows[i] != rows_[i]) {
                rows_[i] = std::move(rows[i]);
                Q_EMIT dataChanged(index(static_cast<int>(i)), index(static_cast<int>(i)));
            }
        }
    }
    addUp(session_.view());
    Q_EMIT totalsChanged();
}

void CameraModel::addUp(const SiteView& view) {
    recording_ = 0;
    unreadable_ = 0;
    exposed_ = 0;

    std::optional<double> safeRadius;
    qint64 held = 0;
    for (std::size_t i = 0; i < rows_.size(); ++i) {
        const CameraHealth& health = view.snapshot.health.cameras[i];
        recording_ += health.recording && !view.gone[i] ? 1 : 0;
        held += view.gone[i] ? 0 : static_cast<qint64>(health.heldBytes);
        exposed_ += !view.snapshot.cameras[i].destroyed && (view.gone[i] || isBehind(i)) ? 1 : 0;

        if (const std::optional<double> own = view.safeRadiusM[i]) {
            safeRadius = std::min(*own, safeRadius.value_or(*own));
        } else {
            ++unreadable_;
        }
    }
    onTheEdge_ = safeRadius && *safeRadius < 1;
    safeRadiusText_ = safeRadius ? distanceText(*safeRadius) : QString();
    heldText_ = QLocale().formattedDataSize(held, 0, QLocale::DataSizeSIFormat);
    if (session_.isRunning()) {
        const Code code = session_.plan().schedule[session_.plan().weakest].code;
        protectionText_ = tr("%1 of %2").arg(code.spare()).arg(code.n);
    }
}

} // namespace centipede::ui
