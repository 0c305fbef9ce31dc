#include "ui/camera_model.hpp"

#include "core/base/text.hpp"
#include "ui/wording.hpp"

#include "core/live/wording.hpp"
#include "ui/live/live_backend.hpp"
#include <QLocale>

namespace centipede::ui {

namespace {

/// Made once, since 15,000 rows are described again at every step of a drag.
struct Phrases {
    QString destroyedAndLost = CameraModel::tr("Destroyed, footage lost");
    QString standingAndLost = CameraModel::tr("Standing, but footage lost");
    QString recovered = CameraModel::tr("Destroyed, footage recovered");
    QString destroyed = CameraModel::tr("Destroyed");
    QString planned = CameraModel::tr("Planned");
    QString stores = CameraModel::tr("Only stores");
    /// By percentage, from "under 1%" to certainty.
    QStringList doomed = byChance(CameraModel::tr("Chance of losing its footage: %1"),
                                  CameraModel::tr("Its footage would be lost"));
    QStringList targeted = byChance(CameraModel::tr("Chance of being destroyed: %1"),
                                    CameraModel::tr("Would be destroyed"));

    static QStringList byChance(const QString& likely, const QString& certain) {
        QStringList phrases;
        for (int percent = 0; percent <= 100; ++percent) {
            phrases +=
                likely.arg(toQString(formatChance(std::clamp(percent / 100.0, 0.001, 0.999))));
        }
        return phrases << certain;
    }

    static const QString& pick(const QStringList& phrases, double chance) {
        if (chance > 0.99) {
            return phrases[chance < 1 ? 100 : 101];
        }
        return phrases[chance < 0.01 ? 0 : std::lround(chance * 100)];
    }
};

const Phrases& phrases() {
    static const Phrases made;
    return made;
}

} // namespace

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
    case ChanceRole:
        return row.chance;
    default:
        return {};
    }
}

QHash<int, QByteArray> CameraModel::roleNames() const {
    return {{CameraRole, "camera"}, {IdRole, "cameraId"},   {LabelRole, "label"},
            {MarkerRole, "marker"}, {StatusRole, "status"}, {ChanceRole, "chance"}};
}

CameraModel::Row CameraModel::describe(std::size_t camera) const {
    using enum maps::Marker::State;
    const Phrases& say = phrases();
    const bool destroyed = session_.view().snapshot.cameras[camera].destroyed;
    const Recovery* recovery = drill_.recoveryOf(camera);
    if (destroyed && session_.isLive() && (recovery == nullptr || recovery->recovered)) {
        return {Destroyed, recovery != nullptr ? tr("Left out by the drill, footage recovered")
                                               : tr("Left out by the drill")};
    }
    if (session_.isLive() && recovery != nullptr && !recovery->recovered) {
        return {destroyed ? DestroyedAndLost : Lost, say.doomed.back()};
    }
    if (recovery != nullptr && !recovery->recovered) {
        return destroyed ? Row{DestroyedAndLost, say.destroyedAndLost}
                         : Row{Lost, say.standingAndLost};
    }
    // Below one in a hundred, the marker would cry wolf on the whole site.
    if (const double chance = drill_.chanceLost(camera); chance >= 0.01) {
        return {.marker = Doomed, .status = Phrases::pick(say.doomed, chance), .chance = chance};
    }
    if (destroyed) {
        return {Destroyed, recovery != nullptr ? say.recovered : say.destroyed};
    }
    if (const double chance = drill_.chanceDestroyed(camera); chance > 0) {
        return {
            .marker = Targeted, .status = Phrases::pick(say.targeted, chance), .chance = chance};
    }
    return describeUnharmed(camera);
}

CameraModel::Row CameraModel::describeUnharmed(std::size_t camera) const {
    using enum maps::Marker::State;
    const CameraHealth& health = session_.view().snapshot.health.cameras[camera];
    if (session_.isLive()) {
        const proto::Overview::Node& node =
            session_.view().live->overview.nodes(static_cast<int>(camera));
        if (node.standing() != proto::Overview::Node::ACTIVE) {
            return {Destroyed, sentence(stateOf(node)).chopped(1)};
        }
        if (node.relayed() != 0) {
            return {Silent, tr("Cut off, but running")};
        }
        if (std::ranges::contains(session_.view().live->overview.charter().carriers(), node.id())) {
            return {Carrier, health.state == CameraHealth::State::Online ? tr("A carrier, in reach")
                                                                         : tr("A carrier, away")};
        }
        if (health.state == CameraHealth::State::Unheard) {
            return {Starting, tr("Not heard from yet")};
        }
        if (health.state == CameraHealth::State::Online && node.code().n() == 0 &&
            !node.record().facts().storage_only()) {
            return {Starting, tr("Waiting for holders")};
        }
    }
    if (session_.fleet()[camera].storageOnly && health.state != CameraHealth::State::Silent) {
        return {Store, phrases().stores};
    }
    if (!session_.isRunning()) {
        return {Planned, phrases().planned};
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
    if (health.waitingParts <= 12 || !session_.hasPlan()) {
        return false;
    }
    const Placement& placement = session_.plan().schedule[camera];
    return survivingHolders(placement, view.gone) == placement.code.n;
}

void CameraModel::relabel() {
    labelled_ = session_.ground();
    const Fleet& fleet = session_.fleet();
    const bool resized = fleet.size() != rows_.size();
    if (resized) {
        beginResetModel();
    }
    rows_.resize(fleet.size());
    for (std::size_t camera = 0; camera < fleet.size(); ++camera) {
        rows_[camera] = {.id = toQString(fleet[camera].id.text()),
                         .label = toQString(printable(fleet[camera].label()))};
    }
    if (resized) {
        endResetModel();
    }
}

void CameraModel::refresh() {
    if (labelled_ != session_.ground()) {
        relabel();
    }
    int first = total();
    int last = -1;
    for (std::size_t camera = 0; camera < rows_.size(); ++camera) {
        Row now = describe(camera);
        Row& row = rows_[camera];
        row.chance = now.chance;
        if (now.marker != row.marker || now.status != row.status) {
            row.marker = now.marker;
            row.status = std::move(now.status);
            last = static_cast<int>(camera);
            first = std::min(first, last);
        }
    }
    if (first <= last) {
        Q_EMIT dataChanged(index(first), index(last));
    }
    addUp(session_.view());
    Q_EMIT totalsChanged();
}

void CameraModel::addUp(const SiteView& view) {
    recording_ = 0;
    unreadable_ = 0;
    recorders_ = 0;
    exposed_ = 0;
    silent_ = 0;

    std::optional<double> safeRadius;
    qint64 held = 0;
    for (std::size_t i = 0; i < rows_.size(); ++i) {
        const CameraHealth& health = view.snapshot.health.cameras[i];
        recording_ += health.recording && !view.gone[i] ? 1 : 0;
        held += view.gone[i] ? 0 : static_cast<qint64>(health.heldBytes);
        const bool retired =
            view.live && view.live->overview.nodes(static_cast<int>(i)).standing() !=
                             proto::Overview::Node::ACTIVE;
        const bool records = !retired && !session_.fleet()[i].storageOnly;
        recorders_ += records ? 1 : 0;
        const bool stands = records && !view.snapshot.cameras[i].destroyed;
        exposed_ += stands && (view.gone[i] || isBehind(i)) ? 1 : 0;
        silent_ += stands && view.gone[i] ? 1 : 0;

        if (const std::optional<double> own = view.safeRadiusM[i]) {
            safeRadius = std::min(*own, safeRadius.value_or(*own));
        } else if (session_.hasPlan()) {
            ++unreadable_;
        }
    }
    onTheEdge_ = safeRadius && *safeRadius < 1;
    safeRadiusText_ =
        safeRadius && std::isfinite(*safeRadius) ? distanceText(*safeRadius) : QString();
    heldText_ = QLocale().formattedDataSize(held, 0, QLocale::DataSizeSIFormat);

    protectionText_.clear();
    if (session_.hasPlan()) {
        const Code code = session_.plan().code();
        protectionText_ = tr("%1 of %2").arg(code.spare()).arg(code.n);
    }
}

} // namespace centipede::ui
