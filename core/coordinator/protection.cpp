#include "core/coordinator/protection.hpp"

#include "core/base/text.hpp"
#include "core/planning/safety.hpp"

namespace centipede {
namespace {

constexpr double leastBatterySeconds = 1800;

bool isInReach(const Roster& roster, std::size_t node) {
    return roster.isOnline(node) && roster.nodes[node].presence.reachable != false;
}

void addKeepers(const Roster& roster, std::vector<std::size_t> nodes, std::size_t k,
                Protection& protection) {
    std::erase_if(nodes, [&](std::size_t node) { return !isInReach(roster, node); });
    std::ranges::sort(nodes);
    nodes.erase(std::ranges::unique(nodes).begin(), nodes.end());
    protection.keepers.emplace(std::move(nodes), k);
}

void addFindings(const Roster& roster, const proto::Stocks::Stock& stock, Protection& protection) {
    for (const proto::Stocks::Stock::Keepers& keepers : stock.keepers()) {
        std::vector<std::size_t> nodes;
        for (const std::string& id : keepers.nodes()) {
            if (const auto node = roster.find(id)) {
                nodes.push_back(*node);
            }
        }
        addKeepers(roster, std::move(nodes),
                   std::clamp<std::size_t>(keepers.k(), 1, Code::maxShards), protection);
    }
    protection.missingShards += std::min<std::uint64_t>(stock.missing_parts(), 1ULL << 40U);
    protection.lostParts = std::max(protection.lostParts, stock.lost_parts());
}

} // namespace

Protection protectionOf(const Roster& roster, std::size_t camera) {
    const Placed& placed = roster.nodes[camera].placed;
    Protection protection;
    if (placed.code.n == 0) {
        return protection;
    }
    addKeepers(roster, placed.holders, placed.code.k, protection);
    protection.completeTo = placed.isComplete() ? std::optional(latestTime) : std::nullopt;
    // Until some holder has compared them, only those that it had before are known to have
    // anything.
    bool compared = placed.formers.empty();
    std::vector<std::size_t> earlier = placed.formers;
    for (const std::size_t holder : placed.holders) {
        const auto& stocks = roster.nodes[holder].presence.stocks;
        const auto stock = stocks.find(camera);
        const bool known = stock != stocks.end() && isInReach(roster, holder);
        if (known) {
            addFindings(roster, stock->second, protection);
            compared = compared || stock->second.epoch() > 0;
            earlier.push_back(holder);
        }
        const bool complete = known && protection.completeTo &&
                              stock->second.epoch() == roster.epoch &&
                              stock->second.complete_to() > 0;
        protection.completeTo =
            complete ? std::min(protection.completeTo,
                                std::optional(fromMicros(stock->second.complete_to())))
                     : std::nullopt;
    }
    if (!compared) {
        addKeepers(roster, std::move(earlier), placed.leastK, protection);
    }
    protection.spareShards = std::numeric_limits<int>::max();
    for (const auto& [nodes, k] : protection.keepers) {
        protection.spareShards =
            std::min(protection.spareShards, static_cast<int>(nodes.size()) - static_cast<int>(k));
    }
    return protection;
}

std::optional<double> safeRadiusOf(const Roster& roster, const Protection& protection) {
    if (protection.keepers.empty() || protection.spareShards < 0) {
        return std::nullopt;
    }
    double radius = std::numeric_limits<double>::infinity();
    for (const auto& [nodes, k] : protection.keepers) {
        std::vector<GeoPoint> positions;
        for (const std::size_t node : nodes) {
            positions.push_back(roster.nodes[node].record.camera.position);
        }
        radius = std::min(radius, smallestDiscCovering(positions, nodes.size() - k + 1).radiusM);
    }
    return radius;
}

std::string whyUnfit(const Roster& roster, std::size_t node) {
    const Enrolled& self = roster.nodes[node];
    const Camera& camera = self.record.camera;
    if (roster.isRetired(node)) {
        return roster.isRevoked(node) ? "it is revoked" : "it is retired";
    }
    if (!camera.host.text().empty()) {
        return fmt::format("it is a further stream of {}", quote(camera.host.text()));
    }
    if (!roster.isOnline(node)) {
        return "it does not report";
    }
    if (!self.record.address || self.presence.reachable == false) {
        return fmt::format(
            "it can dial out, but cannot be reached{}",
            self.record.address ? " at " + printable(formatEndpoint(*self.record.address)) : "");
    }
    if (self.presence.condition.disk_failed()) {
        return "its disk takes nothing more";
    }
    if (self.presence.condition.on_battery() &&
        camera.batterySeconds.value_or(0) < leastBatterySeconds) {
        return "its battery is running out";
    }
    return self.presence.reachable ? "" : "it has not been reached yet";
}

} // namespace centipede
