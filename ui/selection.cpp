#include "ui/selection.hpp"

#include "ui/wording.hpp"

#include <QLocale>

namespace centipede::ui {

Selection::Selection(Session& session, CameraModel& cameras)
    : session_(session), cameras_(cameras) {
    connect(&session_, &Session::siteChanged, this, [this] { select(-1); });
    connect(&cameras_, &CameraModel::totalsChanged, this, &Selection::refresh);
}

void Selection::select(int camera) {
    camera = camera >= 0 && camera < cameras_.total() ? camera : -1;
    if (camera != camera_) {
        camera_ = camera;
        refresh();
        Q_EMIT cameraChanged();
    }
}

void Selection::refresh() {
    if (camera_ < 0 || camera_ >= cameras_.total()) {
        return;
    }
    const auto camera = static_cast<std::size_t>(camera_);
    const CameraModel::Row& row = cameras_.rows()[camera];
    const SiteView& view = session_.view();
    const EmulatedCamera& emulated = view.snapshot.cameras[camera];
    const Placement& placement = session_.plan().schedule[camera];
    id_ = row.id;
    label_ = row.label;
    status_ = row.status;
    marker_ = static_cast<int>(row.marker);
    destroyed_ = emulated.destroyed;
    problem_ = sentence(destroyed_ ? emulated.fault : view.snapshot.health.cameras[camera].problem);
    safeRadiusText_ = view.safeRadiusM[camera].transform(distanceText).value_or(QString());
    holdersLeft_ = static_cast<int>(survivingHolders(placement, view.gone));
    holdersNeeded_ = static_cast<int>(placement.code.k);
    link_ = emulated.link;
    if (QVariantList holders = listHolders(camera); holders != holders_) {
        holders_ = std::move(holders);
        Q_EMIT holdersChanged();
    }
    if (QVariantList details = listDetails(camera); details != details_) {
        details_ = std::move(details);
        Q_EMIT detailsChanged();
    }
    Q_EMIT changed();
}

QVariantList Selection::listHolders(std::size_t camera) const {
    const Fleet& fleet = session_.fleet();
    std::multimap<double, std::size_t> byDistance;
    for (const std::size_t holder : session_.plan().schedule[camera].holders) {
        byDistance.emplace(distanceM(fleet[camera].position, fleet[holder].position), holder);
    }
    QVariantList holders;
    for (const auto& [metres, holder] : byDistance) {
        const CameraModel::Row& row = cameras_.rows()[holder];
        holders.append(QVariantMap{{"camera", static_cast<int>(holder)},
                                   {"label", row.label},
                                   {"marker", static_cast<int>(row.marker)},
                                   {"distance", distanceText(metres)}});
    }
    return holders;
}

QVariantList Selection::listDetails(std::size_t camera) const {
    const SiteHealth& site = session_.view().snapshot.health;
    const CameraHealth& health = site.cameras[camera];
    const GeoPoint position = session_.fleet()[camera].position;
    const Code code = site.plan->schedule[camera].code;
    const auto owners = std::ranges::count_if(site.plan->schedule, [&](const Placement& placement) {
        return std::ranges::contains(placement.holders, camera);
    });
    const auto detail = [](const QString& name, const QString& value) {
        return QVariantMap{{"name", name}, {"value", value}};
    };
    return {
        detail(tr("Id"), id_),
        detail(tr("Position"),
               QStringLiteral("%1, %2").arg(position.lat, 0, 'f', 5).arg(position.lon, 0, 'f', 5)),
        detail(tr("Code"), tr("Reed-Solomon %1,%2").arg(code.n).arg(code.k)),
        detail(tr("Slots in use"), tr("%1 of %2").arg(owners).arg(site.plan->slots[camera])),
        detail(tr("Held for others"),
               QLocale().formattedDataSize(static_cast<qint64>(health.heldBytes), 1,
                                           QLocale::DataSizeSIFormat)),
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
