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

void addFindings(const Roster& roster, const Placed& placed, const Findings& findings,
                 Protection& protection) {
    for (const auto& [nodes, k] : findings.keepers) {
        // The usual finding is the placement itself, which is counted already.
        if (k != placed.code.k || !std::ranges::is_permutation(nodes, placed.holders)) {
            addKeepers(roster, nodes, k, protection);
        }
    }
    protection.missingShards += findings.missingParts;
    protection.lostParts = std::max(protection.lostParts, findings.lostParts);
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
            addFindings(roster, placed, stock->second, protection);
            compared = compared || stock->second.epoch > 0;
            earlier.push_back(holder);
        }
        protection.completeTo = known && stock->second.epoch == roster.epoch
                                    ? std::min(protection.completeTo, stock->second.completeTo)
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

const std::vector<Protection>& Protections::current() {
    const std::size_t count = roster_.nodes.size();
    bool all = std::exchange(epoch_, roster_.epoch) != roster_.epoch || bases_.size() != count;
    bases_.resize(count);
    protections_.resize(count);
    std::vector<bool> stale(count);
    for (std::size_t node = 0; node < count; ++node) {
        const Enrolled& self = roster_.nodes[node];
        Basis& basis = bases_[node];
        // Any holder's findings may name it.
        const bool inReach = isInReach(roster_, node);
        all = std::exchange(basis.inReach, inReach) != inReach || all;
        if (basis.placed != self.placed) {
            basis.placed = self.placed;
            stale[node] = true;
        }
        if (std::exchange(basis.stocksHeard, self.presence.stocksHeard) !=
            self.presence.stocksHeard) {
            for (const std::size_t camera : self.owners) {
                stale[camera] = true;
            }
        }
    }
    for (std::size_t camera = 0; camera < count; ++camera) {
        if (all || stale[camera]) {
            protections_[camera] = protectionOf(roster_, camera);
        }
    }
    return protections_;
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
