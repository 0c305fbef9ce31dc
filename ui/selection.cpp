#include "ui/selection.hpp"

#include "ui/wording.hpp"

#include "core/base/text.hpp"
#include "core/coding/loss_rule.hpp"
#include "core/fleet/details.hpp"

namespace centipede::ui {

namespace {

QVariant detail(const QString& name, const QString& value) {
    return QVariantMap{{"name", name}, {"value", value}};
}

} // namespace

Selection::Selection(Session& session, CameraModel& cameras, const PlanFigures& figures)
    : session_(session), cameras_(cameras), figures_(figures) {
    connect(&session_, &Session::siteChanged, this, [this] { select(-1); });
    connect(&cameras_, &CameraModel::totalsChanged, this, &Selection::follow);
}

void Selection::select(int camera) {
    camera = camera >= 0 && camera < cameras_.total() ? camera : -1;
    if (camera != camera_) {
        camera_ = camera;
        describeFixedFacts();
        refresh();
        Q_EMIT cameraChanged();
    }
}

/// Editing a plan can give the camera another index, or another id.
void Selection::follow() {
    if (std::exchange(ground_, session_.ground()) != session_.ground() && camera_ >= 0) {
        const auto& rows = cameras_.rows();
        const auto same = std::ranges::find(rows, id_, &CameraModel::Row::id);
        const bool renamed = same == rows.end() && rows.size() == fleetSize_;
        const int before =
            std::exchange(camera_, same == rows.end() ? -1 : static_cast<int>(same - rows.begin()));
        camera_ = renamed ? before : camera_;
        describeFixedFacts();
        refresh();
        if (camera_ != before) {
            Q_EMIT cameraChanged();
        }
    }
    fleetSize_ = cameras_.rows().size();
    refresh();
}

void Selection::describeFixedFacts() {
    owners_.clear();
    if (camera_ < 0) {
        return;
    }
    const auto index = static_cast<std::size_t>(camera_);
    for (std::size_t owner = 0; session_.hasPlan() && owner < session_.fleet().size(); ++owner) {
        if (std::ranges::contains(session_.plan().schedule[owner].holders, index)) {
            owners_.push_back(owner);
        }
    }
    const Camera& camera = session_.fleet()[index];
    storageOnly_ = camera.storageOnly;
    fields_ = {{"id", toQString(camera.id.text())},
               {"name", toQString(camera.name)},
               {"position", toQString(fmt::format("{:.6f}, {:.6f}", camera.position.lat,
                                                  camera.position.lon))}};
    for (const Field field : detailFields) {
        fields_[toQString(nameOf(field))] = toQString(detailText(camera, field));
    }
    Q_EMIT fieldsChanged();
}

void Selection::refresh() {
    if (camera_ < 0 || camera_ >= cameras_.total()) {
        return;
    }
    const auto camera = static_cast<std::size_t>(camera_);
    const CameraModel::Row& row = cameras_.rows()[camera];
    const SiteView& view = session_.view();
    const EmulatedCamera& emulated = view.snapshot.cameras[camera];
    const Placement placement = session_.hasPlan() ? session_.plan().schedule[camera] : Placement();
    id_ = row.id;
    label_ = row.label;
    status_ = row.status;
    marker_ = static_cast<int>(row.marker);
    destroyed_ = emulated.destroyed;
    problem_ = sentence(destroyed_ ? emulated.fault : view.snapshot.health.cameras[camera].problem);
    safeRadiusText_ = storageOnly_
                          ? QString()
                          : view.safeRadiusM[camera].transform(distanceText).value_or(QString());
    holdersLeft_ = static_cast<int>(survivingHolders(placement, view.gone));
    holdersNeeded_ = static_cast<int>(placement.code.k);
    grouped_ = placement.code.isLocal();
    holdersSpare_ = grouped_ ? LossRule(placement.code).spareAfter(shardsLost(placement, view.gone))
                             : holdersLeft_ - holdersNeeded_;
    link_ = emulated.link;
    const auto differs = [](QVariantList& shown, const QVariantList& now) {
        return std::exchange(shown, now) != now;
    };
    const bool holdersDiffer = differs(holders_, listByDistance(camera, placement.holders));
    if (differs(ownerRows_, listByDistance(camera, owners_)) || holdersDiffer) {
        Q_EMIT holdersChanged();
    }
    const bool capacityDiffers = differs(capacity_, listCapacity(camera));
    if (differs(details_, listDetails(camera)) || capacityDiffers) {
        Q_EMIT detailsChanged();
    }
    Q_EMIT changed();
}

QVariantList Selection::listByDistance(std::size_t camera,
                                       std::span<const std::size_t> others) const {
    const Fleet& fleet = session_.fleet();
    std::multimap<double, std::size_t> byDistance;
    for (const std::size_t other :
         others.first(std::min<std::size_t>(others.size(), Code::maxShards))) {
        byDistance.emplace(distanceM(fleet[camera].position, fleet[other].position), other);
    }
    QVariantList listed;
    for (const auto& [metres, other] : byDistance) {
        const CameraModel::Row& row = cameras_.rows()[other];
        listed.append(QVariantMap{{"camera", static_cast<int>(other)},
                                  {"label", row.label},
                                  {"marker", static_cast<int>(row.marker)},
                                  {"distance", distanceText(metres)}});
    }
    return listed;
}

QVariantList Selection::listCapacity(std::size_t camera) const {
    if (!session_.hasPlan()) {
        return {};
    }
    const NodeCapacity& node = figures_.capacity().nodes[camera];
    QVariantList rows{
        detail(tr("Slots in use"),
               tr("%L1 of %L2").arg(node.held).arg(session_.plan().slots[camera])),
        detail(tr("Downlink"), toQString(formatRate(node.downlinkBitsPerSecond))),
        detail(tr("Written each day"), toQString(formatBytes(node.writtenBytesPerDay)))};
    if (!storageOnly_) {
        rows.insert(1, detail(tr("Uplink"), toQString(formatRate(node.uplinkBitsPerSecond))));
        rows.prepend(detail(tr("Its footage is kept"), daysText(node.daysKept)));
        rows.append(
            detail(tr("Sending a part takes"), tr("%L1 ms").arg(node.sendingMs, 0, 'f', 0)));
    }
    return rows;
}

QVariantList Selection::listDetails(std::size_t camera) const {
    if (!session_.isRunning()) {
        return {};
    }
    const CameraHealth& health = session_.view().snapshot.health.cameras[camera];
    const Code code = session_.hasPlan() ? session_.plan().schedule[camera].code : Code();
    return {detail(tr("Id"), id_), detail(tr("Position"), fields_.value("position").toString()),
            detail(tr("Code"), storageOnly_ ? tr("None") : toQString(titleOf(code))),
            detail(tr("Held for others"),
                   toQString(formatBytes(static_cast<double>(health.heldBytes)))),
            detail(tr("Parts in its spool"), QString::number(health.waitingParts))};
}

void Selection::setLink(int delayMs, double megabits, bool down) {
    session_.command(
        [camera = static_cast<std::size_t>(camera_),
         link = LinkConditions{std::chrono::milliseconds(delayMs), megabits * 1e6, down}](
            EmulatedSite& site, const std::stop_token&) { return site.setLink(camera, link); },
        [this](const Status& set) {
            if (!set) {
                Q_EMIT session_.noticed(sentence(set.error().message), true);
            }
        });
}

} // namespace centipede::ui
