#include "core/coordinator/replica_choice.hpp"

#include "core/coordinator/protection.hpp"
#include "core/node/messages.hpp"

namespace centipede {
namespace {

/// etcd checks the dates of certificates.
constexpr Duration worstReplicaClock = 24h;

double distanceToNearestM(const Roster& roster, std::size_t node,
                          const std::vector<std::size_t>& others) {
    double least = std::numeric_limits<double>::infinity();
    for (const std::size_t other : others) {
        if (other != node) {
            least = std::min(least, distanceM(roster.nodes[node].record.camera.position,
                                              roster.nodes[other].record.camera.position));
        }
    }
    return least;
}

} // namespace

bool mayKeepReplica(const Roster& roster, std::size_t node) {
    return !roster.isRetired(node) && std::ranges::contains(roster.charter.replication().eligible(),
                                                            roster.nodes[node].id().text());
}

std::string whyNoReplica(const Roster& roster, std::size_t node) {
    if (std::string unfit = whyOutOfService(roster, node); !unfit.empty()) {
        return unfit;
    }
    const Enrolled& self = roster.nodes[node];
    const proto::Condition& condition = self.presence.condition;
    const auto isPort = [](std::uint32_t port) { return port > 0 && port <= 65'535; };
    if (!isPort(condition.offer().client_port()) || !isPort(condition.offer().peer_port())) {
        return "it has no etcd. Install etcd-server on it";
    }
    if (parseEndpoint(formatEndpoint(*self.record.address), 0) != *self.record.address) {
        return "its address is malformed";
    }
    const std::int64_t worst = worstReplicaClock / 1ms;
    if (condition.clock_error_ms() > worst || condition.clock_error_ms() < -worst) {
        return "its clock is wrong by over a day";
    }
    return {};
}

std::size_t chooseReplica(const Roster& roster, std::vector<std::size_t> candidates,
                          const std::vector<std::size_t>& others) {
    const auto isPoor = [&](std::size_t node) {
        return linkIn(roster.nodes[node].presence.condition, 0).grade() == LinkQuality::Grade::Poor;
    };
    if (!std::ranges::all_of(candidates, isPoor)) {
        std::erase_if(candidates, isPoor);
    }
    std::vector<GeoPoint> positions;
    for (const std::size_t node : candidates) {
        positions.push_back(roster.nodes[node].record.camera.position);
    }
    return std::ranges::max(candidates, {}, [&, middle = centreOf(positions)](std::size_t node) {
        return others.empty() ? distanceM(middle, roster.nodes[node].record.camera.position)
                              : distanceToNearestM(roster, node, others);
    });
}

std::size_t leastUsefulReplica(const Roster& roster, const std::vector<std::size_t>& nodes) {
    return std::ranges::min(
        nodes, {}, [&](std::size_t node) { return distanceToNearestM(roster, node, nodes); });
}

} // namespace centipede
