#include "core/coordinator/watch.hpp"

#include "core/base/log.hpp"
#include "core/base/text.hpp"
#include "core/coordinator/dock.hpp"
#include "core/coordinator/protection.hpp"
#include "core/planning/safety.hpp"

#include <numeric>
#include <ranges>

namespace centipede {
namespace {

using proto::Alert;

const char* const alertsKey = "site/alerts";
/// Of those that are over.
constexpr int alertsKept = 500;
constexpr Duration wrongClock = 5s;
/// Silences that are no further apart than this are taken together.
constexpr Duration togetherWithin = 3s;
constexpr std::size_t smallestArea = 3;
constexpr Duration lockedBefore = 10min;
constexpr Duration lockedAfter = 1min;

/// The fallen near a place, out to where fewer than two in three have fallen.
std::vector<std::size_t> fallenAround(const Roster& roster, GeoPoint place,
                                      const std::vector<std::size_t>& fallen) {
    std::vector<std::pair<double, std::size_t>> byDistance;
    const std::set<std::size_t> isFallen(fallen.begin(), fallen.end());
    for (std::size_t node = 0; node < roster.nodes.size(); ++node) {
        if (isFallen.contains(node) || (roster.isOnline(node) && !roster.isCarrier(node))) {
            byDistance.emplace_back(distanceM(place, roster.nodes[node].record.camera.position),
                                    node);
        }
    }
    std::ranges::sort(byDistance);
    std::vector<std::size_t> group;
    std::size_t size = 0;
    for (std::size_t seen = 1; const auto& [metres, node] : byDistance) {
        if (isFallen.contains(node)) {
            group.push_back(node);
            size = 3 * group.size() >= 2 * seen ? group.size() : size;
        }
        ++seen;
    }
    group.resize(size);
    return group;
}

/// A seed on the rim of an area sees only its own side, so the search moves towards the middle.
std::vector<std::size_t> areaFrom(const Roster& roster, std::size_t seed,
                                  const std::vector<std::size_t>& fallen) {
    constexpr int mostMoves = 6;
    std::vector<std::size_t> group{seed};
    for (int move = 0; move < mostMoves; ++move) {
        std::vector<GeoPoint> positions;
        for (const std::size_t node : group) {
            positions.push_back(roster.nodes[node].record.camera.position);
        }
        std::vector<std::size_t> wider = fallenAround(roster, centreOf(positions), fallen);
        if (wider.size() <= group.size()) {
            break;
        }
        group = std::move(wider);
    }
    return group;
}

} // namespace

Status Watch::load() {
    CENTIPEDE_TRY(const std::string bytes, readEntry(roster_.catalog, alertsKey));
    if (!kept_.ParseFromString(bytes)) {
        kept_.Clear();
    }
    return {};
}

void Watch::findTroubles(std::size_t node, Troubles& troubles) const {
    const Enrolled& self = roster_.nodes[node];
    const auto add = [&](Alert::Kind kind, const std::string& what) {
        Alert& alert = troubles[{kind, self.id().text()}];
        alert.set_kind(kind);
        alert.add_cameras(self.id().text());
        alert.set_text(fmt::format("{} {}", quote(self.record.camera.label()), what));
    };
    if (roster_.isRetired(node) || self.presence.relayed ||
        (roster_.isCarrier(node) && !roster_.isOnline(node))) {
        return;
    }
    if (!roster_.isOnline(node)) {
        // One that has only just joined has yet to be started.
        if (roster_.silence(node) >= Coordinator::silentAfter &&
            (self.presence.lastHeard || self.record.address || self.record.head)) {
            add(Alert::SILENT, "has fallen silent");
        }
        return;
    }
    const proto::Condition& condition = self.presence.condition;
    if (!condition.stream_problem().empty()) {
        add(Alert::STREAM, "is not recording: " + condition.stream_problem());
    }
    if (!condition.disk_problem().empty()) {
        add(Alert::DISK, "needs attention: " + condition.disk_problem());
    }
    if (const double error = static_cast<double>(condition.clock_error_ms()) / 1000;
        std::abs(error) >= toSeconds(wrongClock)) {
        add(Alert::CLOCK,
            fmt::format("has a clock that is {} {}. Its footage is dated by the coordinator's",
                        formatSpan(std::abs(error)), error > 0 ? "ahead" : "behind"));
    }
    for (const std::string& id : condition.liars()) {
        if (const auto liar = roster_.find(id); liar && !roster_.isRetired(*liar)) {
            Alert& alert = troubles[{Alert::FORGERY, id}] = {};
            alert.set_kind(Alert::FORGERY);
            alert.add_cameras(id);
            alert.set_text(fmt::format("{} sent forged data for a repair, says {}. It was not used",
                                       quote(roster_.nodes[*liar].record.camera.label()),
                                       quote(self.record.camera.label())));
        }
    }
    if (self.presence.reachable == false && !roster_.isCarrier(node) &&
        self.record.camera.host.text().empty()) {
        add(Alert::UNREACHABLE, "holds no footage: " + whyUnfit(roster_, node));
    }
}

void Watch::findCutOff(Troubles& troubles) const {
    Alert alert;
    std::optional<double> least;
    for (std::size_t node = 0; node < roster_.nodes.size(); ++node) {
        const std::optional<double> radius = shelteredRadiusOf(roster_, node);
        if (roster_.nodes[node].presence.relayed && !roster_.isRetired(node)) {
            alert.add_cameras(roster_.nodes[node].id().text());
            least = least && radius ? std::min(least, radius) : std::max(least, radius);
        }
    }
    if (alert.cameras().empty()) {
        return;
    }
    alert.set_kind(Alert::CUT_OFF);
    alert.set_text(fmt::format(
        "Relays bring word of {} cut off but running{}",
        countOf(static_cast<std::size_t>(alert.cameras_size()), "node"),
        !least ? ""
        : *least < 1
            ? ". Some new footage is in one place until it is carried out"
            : fmt::format(
                  ". Until it is carried out, new footage there survives attacks only up to {}",
                  formatDistance(*least))));
    troubles[{Alert::CUT_OFF, ""}] = std::move(alert);
}

void Watch::findLowRedundancy(Troubles& troubles) {
    const std::vector<Protection>& protections = protections_.current();
    Alert alert;
    int least = std::numeric_limits<int>::max();
    for (std::size_t camera = 0; camera < roster_.nodes.size(); ++camera) {
        const Placed& placed = roster_.nodes[camera].placed;
        // Footage from before its priority was raised never had as many to spare.
        const auto planned =
            static_cast<int>(placed.mostK < placed.code.n
                                 ? std::min(placed.code.spare(), placed.code.n - placed.mostK)
                                 : placed.code.spare());
        const int spare = protections[camera].spareShards;
        if (spare < planned && 2 * spare <= planned) {
            alert.add_cameras(roster_.nodes[camera].id().text());
            least = std::min(least, spare);
        }
    }
    if (!alert.cameras().empty()) {
        alert.set_kind(Alert::REDUNDANCY);
        alert.set_text(
            fmt::format("Footage of {} is short of holders. {}",
                        countOf(static_cast<std::size_t>(alert.cameras_size()), "camera"),
                        least < 0    ? "Some is out of reach"
                        : least == 0 ? "Some can spare none"
                                     : fmt::format("Some can spare only {}", least)));
        troubles[{Alert::REDUNDANCY, ""}] = std::move(alert);
    }
}

void Watch::review() {
    // Nodes take a few seconds to find a coordinator that has just started.
    const bool settled = std::ranges::all_of(
        std::views::iota(std::size_t{0}, roster_.nodes.size()), [this](std::size_t node) {
            return roster_.nodes[node].presence.lastHeard || !roster_.nodes[node].record.address ||
                   roster_.silence(node) >= 2 * Coordinator::silentAfter;
        });
    if (roster_.recovering || !settled) {
        return;
    }
    Troubles troubles;
    for (std::size_t node = 0; node < roster_.nodes.size(); ++node) {
        findTroubles(node, troubles);
    }
    findLowRedundancy(troubles);
    findCutOff(troubles);
    for (const auto& [kind, problem] : {std::pair{Alert::REPLICAS, roster_.replication.problem()},
                                        {Alert::ARCHIVE, roster_.archivePlan.problem()},
                                        {Alert::CASE_FILES, roster_.drive.problem()}}) {
        if (!problem.empty()) {
            troubles[{kind, ""}].set_kind(kind);
            troubles[{kind, ""}].set_text(problem);
        }
    }
    for (Alert& alert : *kept_.mutable_alerts()) {
        if (alert.cleared() != 0) {
            continue;
        }
        const bool ofOne = alert.kind() != Alert::REDUNDANCY && alert.kind() != Alert::CUT_OFF &&
                           !alert.cameras().empty();
        if (const auto still = troubles.extract({alert.kind(), ofOne ? alert.cameras(0) : ""})) {
            alert.set_text(still.mapped().text());
            *alert.mutable_cameras() = still.mapped().cameras();
        } else if (alert.kind() != Alert::AREA || !lasts(alert)) {
            alert.set_cleared(toMicros(roster_.strand.wallTime()));
            announce(alert);
        }
    }
    for (auto& [key, alert] : troubles) {
        raise(std::move(alert));
    }
    findArea();
    unsaved_ = unsaved_ && !save();
}

bool Watch::lasts(const Alert& area) const {
    return std::ranges::any_of(area.cameras(), [this](const std::string& id) {
        const auto node = roster_.find(id);
        return node && !roster_.isOnline(*node) && !roster_.isRetired(*node);
    });
}

void Watch::findArea() {
    const SteadyTime now = roster_.strand.now();
    for (std::size_t node = 0; node < roster_.nodes.size(); ++node) {
        if (roster_.isOnline(node)) {
            online_.insert(node);
        } else if (online_.erase(node) > 0 && !roster_.isRetired(node) &&
                   !roster_.isCarrier(node)) {
            firstFall_ = fallen_.empty() ? now : firstFall_;
            lastFall_ = now;
            fallen_.push_back(node);
        }
    }
    if (now - lastFall_ < togetherWithin && now - firstFall_ < 5 * togetherWithin) {
        return;
    }
    std::erase_if(fallen_, [this](std::size_t node) { return roster_.isOnline(node); });
    // The one nearest to the middle of them all is the first seed.
    std::vector<GeoPoint> positions;
    for (const std::size_t node : fallen_) {
        positions.push_back(roster_.nodes[node].record.camera.position);
    }
    std::ranges::stable_sort(
        fallen_, std::greater(), [this, middle = centreOf(positions)](std::size_t node) {
            return distanceM(middle, roster_.nodes[node].record.camera.position);
        });
    while (fallen_.size() >= smallestArea) {
        const std::vector<std::size_t> group = areaFrom(roster_, fallen_.back(), fallen_);
        const auto devices = std::ranges::count_if(group, [this](std::size_t node) {
            return roster_.nodes[node].record.camera.host.text().empty();
        });
        fallen_.pop_back();
        if (std::cmp_greater_equal(devices, smallestArea)) {
            raiseArea(group);
            std::erase_if(fallen_,
                          [&](std::size_t node) { return std::ranges::contains(group, node); });
        }
    }
    fallen_.clear();
}

void Watch::raiseArea(const std::vector<std::size_t>& group) {
    Alert alert;
    proto::Charter charter = roster_.charter;
    proto::Lock& lock = *charter.add_locks();
    std::vector<GeoPoint> positions;
    TimeRange fell{latestTime, earliestTime};
    for (const std::size_t node : group) {
        alert.add_cameras(roster_.nodes[node].id().text());
        positions.push_back(roster_.nodes[node].record.camera.position);
        const WallTime last = roster_.strand.wallTime() - roster_.silence(node);
        fell = {std::min(fell.from, last), std::max(fell.to, last)};
    }
    const std::uint64_t number = charter.last_lock() + 1;
    lock.set_id(number);
    charter.set_last_lock(number);
    *lock.mutable_cameras() = alert.cameras();
    lock.set_from(toMicros(fell.from - lockedBefore));
    lock.set_to(toMicros(fell.to + lockedAfter));
    lock.set_reason("Neighbours fell silent together");
    const Status locked = charter.locks_size() > maxLocks
                              ? fail(Fault::Refused, "the site has {} locks already", maxLocks)
                              : roster_.amend(std::move(charter));

    const GeoPoint centre = positions.size() <= Code::maxShards
                                ? smallestDiscCovering(positions, positions.size()).centre
                                : centreOf(positions);
    for (const GeoPoint position : positions) {
        alert.set_radius_m(std::max(alert.radius_m(), distanceM(centre, position)));
    }
    alert.set_kind(Alert::AREA);
    alert.set_lat(centre.lat);
    alert.set_lon(centre.lon);
    alert.set_text(
        fmt::format("{} neighbours within {} fell silent together. {}", group.size(),
                    formatDistance(alert.radius_m() + 1),
                    locked ? fmt::format("Their last {} minutes are locked", lockedBefore / 1min)
                           : "Their footage could not be locked: " + locked.error().message));
    std::ignore = roster_.audit.add({}, proto::AuditEntry::LOCKED,
                                    fmt::format("{}, as lock {}.", alert.text(), number));
    if (const double radius = radiusAmong(roster_, group); radius >= 1) {
        *alert.mutable_text() += fmt::format(". If they are only cut off, they protect each "
                                             "other's new footage against attacks up to about {}",
                                             formatDistance(radius));
    }
    raise(std::move(alert));
}

void Watch::raise(Alert alert) {
    auto& alerts = *kept_.mutable_alerts();
    alert.set_id(alerts.empty() ? 1 : alerts.rbegin()->id() + 1);
    alert.set_raised(toMicros(roster_.strand.wallTime()));
    announce(alert);
    *alerts.Add() = std::move(alert);
    const auto isOver = [](const Alert& each) { return each.cleared() != 0; };
    if (std::ranges::count_if(alerts, isOver) > alertsKept) {
        alerts.erase(std::find_if(alerts.begin(), alerts.end(), isOver));
    }
}

void Watch::announce(const Alert& alert) {
    unsaved_ = true;
    log(LogLevel::Info, "{}: {}", alert.cleared() == 0 ? "alert" : "cleared", alert.text());
    if (const auto& onAlert = roster_.settings.live->onAlert; onAlert && !roster_.webhook.empty()) {
        onAlert(roster_.webhook, alert);
    }
}

Status Watch::acknowledge(std::uint64_t id, const std::string& by) {
    bool found = id == 0;
    for (Alert& alert : *kept_.mutable_alerts()) {
        if ((id == 0 || alert.id() == id) && alert.acknowledged_by().empty()) {
            alert.set_acknowledged_by(by);
        }
        found = found || alert.id() == id;
    }
    return found ? save() : fail(Fault::BadInput, "there is no alert {}", id);
}

Status Watch::save() {
    return roster_.save({{alertsKey, kept_.SerializeAsString()}});
}

} // namespace centipede
