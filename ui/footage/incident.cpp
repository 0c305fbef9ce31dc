#include "ui/footage/incident.hpp"

#include "maps/viewport.hpp"
#include "ui/wording.hpp"

namespace centipede::ui {
namespace {

/// The coordinator hears where a camera's footage ends only once a second.
constexpr Duration unreported = 2s;

} // namespace

Incident::Incident(Session& session, const CameraModel& cameras, Review& review)
    : session_(session), model_(cameras), review_(review) {
    connect(&session_, &Session::siteChanged, this, &Incident::clear);
    connect(&session_, &Session::fleetChanged, this, [this] { placeAt(centre_, radius_); });
    connect(&session_, &Session::viewChanged, this, &Incident::refresh);
}

void Incident::placeAt(const QGeoCoordinate& centre, double radius) {
    centre_ = centre;
    radius_ = radius > Drill::smallestRadius() ? std::min(std::round(radius), 2e7)
                                               : Drill::smallestRadius();
    inside_.clear();
    if (centre_.isValid()) {
        const std::vector<double> distances =
            session_.ground()->distancesM(maps::toGeoPoint(centre_));
        for (std::size_t camera = 0; camera < distances.size(); ++camera) {
            if (distances[camera] <= radius_ && !session_.fleet()[camera].storageOnly) {
                inside_.push_back(camera);
            }
        }
        std::ranges::stable_sort(inside_, {},
                                 [&](std::size_t camera) { return distances[camera]; });
    }
    Q_EMIT areaChanged();
    refresh();
}

void Incident::clear() {
    time_.reset();
    timeText_.clear();
    placeAt({}, 0);
    Q_EMIT changed();
}

QString Incident::setTime(const QString& text) {
    const Result<WallTime> typed = parseTyped(text, session_.now());
    if (!typed && !text.trimmed().isEmpty()) {
        return sentence(typed.error().message);
    }
    time_ = typed ? std::optional(*typed) : std::nullopt;
    timeText_ = time_.transform(typedText).value_or(QString());
    refresh();
    Q_EMIT changed();
    return {};
}

std::optional<WallTime> Incident::endOf(std::size_t camera) const {
    const SiteSnapshot& site = session_.view().snapshot;
    if (!session_.view().gone[camera]) {
        return std::nullopt;
    }
    const std::optional<ChainHead>& head = site.health.cameras[camera].head;
    return site.cameras[camera].destroyedAt.value_or(head ? head->end : earliestTime);
}

void Incident::refresh() {
    std::vector<std::size_t> order = inside_;
    const auto standing = std::ranges::stable_partition(
        order, [this](std::size_t camera) { return endOf(camera).has_value(); });
    const std::span gone(order.begin(), standing.begin());
    std::optional<WallTime> last;
    for (const std::size_t camera : gone) {
        last = std::max(last, endOf(camera));
    }
    // One that went last month is no part of this.
    std::ranges::stable_sort(gone, {}, [&](std::size_t camera) {
        return std::chrono::abs(endOf(camera).value_or(earliestTime) -
                                time_.value_or(last.value_or(earliestTime))) /
               lastMinutes;
    });
    const QList<int> cameras(order.begin(), order.end());
    const auto count = static_cast<int>(gone.size());
    setOrder(std::move(order));
    if (std::tie(cameras, count, last) != std::tie(cameras_, gone_, lastGone_)) {
        cameras_ = cameras;
        gone_ = count;
        lastGone_ = last;
        Q_EMIT changed();
    }
}

WallTime Incident::time() const {
    return std::min(session_.now(), time_.value_or(lastGone_ > earliestTime
                                                       ? lastGone_.value_or(latestTime) + unreported
                                                       : latestTime));
}

TimeRange Incident::rangeFor(const QList<int>& cameras) const {
    WallTime end = earliestTime + lastMinutes;
    for (const int camera : cameras) {
        if (const auto index = static_cast<std::size_t>(camera); index < session_.fleet().size()) {
            end = std::max(end, std::min(time(), endOf(index).value_or(time()) + unreported));
        }
    }
    return {end - lastMinutes, end};
}

void Incident::play(const QList<int>& cameras) {
    review_.open(cameras, rangeFor(cameras.mid(0, Review::mostFeeds)));
}

QVariantMap Incident::chosenRange() const {
    const TimeRange range = rangeFor(cameras_);
    return {{"from", typedText(range.from)}, {"to", typedText(range.to)}};
}

QString Incident::radiusText() const {
    return distanceText(radius_);
}

QString Incident::usualTimeText() const {
    return lastGone_ > earliestTime ? momentText(lastGone_.value_or(earliestTime)) : tr("Now");
}

QVariant Incident::data(const QModelIndex& index, int role) const {
    const auto camera = static_cast<std::size_t>(cameraAt(index.row()));
    if (camera >= std::min(model_.rows().size(), session_.view().gone.size())) {
        const QVariantHash blanks{{"camera", 0}, {"marker", 0}, {"label", ""}, {"detail", ""}};
        return blanks.value(roleNames().value(role));
    }
    const CameraModel::Row& row = model_.rows()[camera];
    switch (role) {
    case CameraRole:
        return static_cast<int>(camera);
    case LabelRole:
        return row.label;
    case MarkerRole:
        return static_cast<int>(row.marker);
    case DetailRole:
        return endOf(camera) > earliestTime
                   ? tr("Until %1. %2")
                         .arg(momentText(endOf(camera).value_or(earliestTime)), row.status)
                   : row.status;
    default:
        return {};
    }
}

QHash<int, QByteArray> Incident::roleNames() const {
    return {{CameraRole, "camera"},
            {LabelRole, "label"},
            {MarkerRole, "marker"},
            {DetailRole, "detail"}};
}

} // namespace centipede::ui
