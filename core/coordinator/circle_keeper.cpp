#include "core/coordinator/circle_keeper.hpp"

#include "core/node/sounder.hpp"
#include "core/planning/circles.hpp"

#include <numbers>
#include <ranges>

namespace centipede {
namespace {

constexpr std::size_t soundedEachSecond = 32;
constexpr Duration unansweredFor = 1min;

} // namespace

void CircleKeeper::review() {
    // An emulated site has circles only where its list gives them links of their own.
    const auto isInOne = [](const Camera& camera) { return !camera.circle.empty(); };
    if (roster_.recovering || !roster_.settings.plan ||
        (roster_.isEmulated() && std::ranges::none_of(roster_.settings.fleet, isInOne))) {
        return;
    }
    followMembers();
    for (std::size_t done = 0; done < std::min(soundedEachSecond, members_.size()); ++done) {
        sound(turn_++ % members_.size());
    }
    if (std::exchange(changed_, false)) {
        regroup();
    }
}

void CircleKeeper::followMembers() {
    members_.resize(roster_.nodes.size());
    for (std::size_t node = 0; node < members_.size(); ++node) {
        const Enrolled& self = roster_.nodes[node];
        Member& member = members_[node];
        const bool present = self.presence.lastHeard && self.record.camera.host.text().empty() &&
                             roster_.silence(node) < roster_.policy.replaceAfter &&
                             !roster_.isRetired(node);
        if (present != member.present || self.record.address != member.address) {
            member.present = present;
            member.address = self.record.address;
            member.arrived = roster_.strand.now();
            changed_ = true;
        }
    }
}

/// The paper's node times every one before it. On a large site, those nearest on the map stand in.
std::vector<std::size_t> CircleKeeper::nearestBefore(std::size_t node) const {
    const GeoPoint own = roster_.nodes[node].record.camera.position;
    const double eastward = std::cos(own.lat * std::numbers::pi / 180);
    std::vector<std::pair<double, std::size_t>> others;
    for (std::size_t other = 0; other < node; ++other) {
        if (members_[other].present) {
            const GeoPoint there = roster_.nodes[other].record.camera.position;
            others.emplace_back(
                squaredDistance({there.lon * eastward, there.lat}, {own.lon * eastward, own.lat}),
                other);
        }
    }
    std::vector<std::pair<double, std::size_t>> nearest(std::min(others.size(), mostSounded));
    std::ranges::partial_sort_copy(others, nearest);
    return std::ranges::to<std::vector>(nearest | std::views::values);
}

void CircleKeeper::sound(std::size_t node) {
    Member& member = members_[node];
    const std::optional<Server::ClientId> client = roster_.nodes[node].presence.client;
    if (!member.present || !client || !roster_.isOnline(node)) {
        return;
    }
    const SteadyTime now = roster_.strand.now();
    const Duration fresh = std::clamp<Duration>(roster_.policy.replaceAfter, 1min, 10min);
    std::map<std::size_t, Trip> trips;
    proto::Frame frame;
    for (const std::size_t other : nearestBefore(node)) {
        const auto known = member.trips.find(other);
        Trip& trip = trips[other] = known != member.trips.end() ? known->second : Trip();
        const bool due = known == member.trips.end() ||
                         trip.asked < std::max(member.arrived, members_[other].arrived) ||
                         now - trip.asked >= (trip.took ? fresh : unansweredFor);
        if (const auto& address = members_[other].address;
            due && address && roster_.isOnline(other)) {
            trip.asked = now;
            proto::Peer& peer = *frame.mutable_sounding()->add_peers();
            peer.set_id(roster_.nodes[other].id().text());
            toMessage(*address, *peer.mutable_address());
        }
    }
    member.trips = std::move(trips);
    if (frame.has_sounding()) {
        send_(*client, frame);
    }
}

void CircleKeeper::note(std::size_t node, const proto::Report& report) {
    for (const proto::Report::Trip& trip : report.trips() | std::views::take(2 * mostSounded)) {
        const auto other = roster_.find(trip.node());
        if (!other || node >= members_.size() || !members_[node].trips.contains(*other)) {
            continue;
        }
        Trip& known = members_[node].trips[*other];
        const Duration took(trip.microseconds());
        const std::string& circle = roster_.nodes[node].record.camera.circle;
        // A busy moment can only lengthen a trip.
        known.doubted = !known.doubted && took >= circleThreshold && !circle.empty() &&
                        circle == roster_.nodes[*other].record.camera.circle;
        if (known.doubted) {
            known.asked = {};
        } else {
            known.took = took;
            changed_ = true;
        }
    }
}

void CircleKeeper::regroup() {
    std::vector<std::size_t> nodes;
    std::vector<std::size_t> placeOf(members_.size());
    std::vector<Joiner> joiners;
    std::set<std::string_view> circlesSoFar;
    for (std::size_t node = 0; node < members_.size(); ++node) {
        if (!members_[node].present) {
            continue;
        }
        const std::string& circle = roster_.nodes[node].record.camera.circle;
        // A node leaves its circle only once it has timed one of that circle, or found a nearer.
        bool informed = nodes.empty();
        const bool first = circle.empty() || circlesSoFar.insert(circle).second;
        std::vector<std::pair<std::size_t, Duration>> trips;
        for (const auto& [other, trip] : members_[node].trips) {
            if (trip.took && members_[other].present) {
                trips.emplace_back(placeOf[other], *trip.took);
                informed = informed || first || *trip.took < circleThreshold ||
                           roster_.nodes[other].record.camera.circle == circle;
            }
        }
        placeOf[node] = nodes.size();
        nodes.push_back(node);
        joiners.emplace_back(roster_.nodes[node].id().text(), circle,
                             informed ? std::optional(std::move(trips)) : std::nullopt);
    }
    std::vector<std::string> circles = joinCircles(joiners);
    for (std::size_t place = 0; place < nodes.size(); ++place) {
        if (circles[place] != joiners[place].circle) {
            roster_.nodes[nodes[place]].record.camera.circle = std::move(circles[place]);
            roster_.noteChanged(nodes[place]);
            roster_.reassignAround(nodes[place]);
        }
    }
}

} // namespace centipede
