#include "core/coordinator/protection.hpp"

#include "core/base/text.hpp"
#include "core/planning/safety.hpp"

#include <numeric>

namespace centipede {
namespace {

constexpr double leastBatterySeconds = 1800;

bool isInReach(const Roster& roster, std::size_t node) {
    return roster.isOnline(node) && roster.nodes[node].presence.reachable != false;
}

void addKeepers(const Roster& roster, const KeeperSet& all, Protection& protection) {
    const bool local = all.code.isLocal();
    // Each node counts once, and so does each shard.
    std::map<std::size_t, std::size_t> shardOf;
    ShardMask seen = 0;
    for (std::size_t at = 0; at < all.nodes.size(); ++at) {
        const ShardMask shard = local ? maskOf(all.shards[at]) : 0;
        if (isInReach(roster, all.nodes[at]) && (seen & shard) == 0) {
            shardOf.emplace(all.nodes[at], local ? all.shards[at] : 0);
            seen |= shard;
        }
    }
    KeeperSet inReach{.k = all.k, .code = local ? all.code : Code{}};
    for (const auto& [node, shard] : shardOf) {
        inReach.nodes.push_back(node);
        if (local) {
            inReach.shards.push_back(shard);
        }
    }
    protection.keepers.insert(std::move(inReach));
}

KeeperSet keepersAsPlaced(const Placed& placed) {
    KeeperSet keepers{.nodes = placed.holders, .k = placed.code.k, .code = placed.code};
    keepers.shards.resize(placed.code.isLocal() ? placed.holders.size() : 0);
    std::ranges::iota(keepers.shards, 0U);
    return keepers;
}

/// Of a locally repairable code.
ShardMask shardsLacking(const KeeperSet& keepers) {
    ShardMask lacking = ~ShardMask{0} >> (Code::maxLocalShards - keepers.code.n);
    for (const std::size_t shard : keepers.shards) {
        lacking &= ~maskOf(shard);
    }
    return lacking;
}

int spareOf(const KeeperSet& keepers) {
    // Not the tabled rule: any node could name one code after another to be tabled.
    return keepers.code.isLocal()
               ? LossRule(keepers.code).spareAfter(shardsLacking(keepers))
               : static_cast<int>(keepers.nodes.size()) - static_cast<int>(keepers.k);
}

double radiusOf(const Roster& roster, const KeeperSet& keepers) {
    const auto positionOf = [&](std::size_t at) {
        return roster.nodes[keepers.nodes[at]].record.camera.position;
    };
    const bool local = keepers.code.isLocal();
    std::vector<GeoPoint> positions(local ? keepers.code.n : keepers.nodes.size(), positionOf(0));
    for (std::size_t at = 0; at < keepers.nodes.size(); ++at) {
        positions[local ? keepers.shards[at] : at] = positionOf(at);
    }
    return (local ? smallestDiscLosing(positions, LossRule(keepers.code), shardsLacking(keepers))
                  : smallestDiscCovering(positions, positions.size() - keepers.k + 1))
        .radiusM;
}

void addFindings(const Roster& roster, const Placed& placed, const Findings& findings,
                 Protection& protection) {
    for (const KeeperSet& keepers : findings.keepers) {
        // The usual finding is the placement itself, which is counted already.
        const bool usual = keepers.code.isLocal() || placed.code.isLocal()
                               ? keepers == keepersAsPlaced(placed)
                               : keepers.k == placed.code.k &&
                                     std::ranges::is_permutation(keepers.nodes, placed.holders);
        if (!usual) {
            addKeepers(roster, keepers, protection);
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
    addKeepers(roster, keepersAsPlaced(placed), protection);
    protection.completeTo = placed.isComplete() ? std::optional(latestTime) : std::nullopt;
    // Until some holder has compared them, only those that it had before are known to have
    // anything.
    bool compared = placed.formers.empty();
    std::vector<std::size_t> earlier = placed.formers;
    std::vector<std::size_t> present = placed.holders;
    present.insert(present.end(), placed.guards.begin(), placed.guards.end());
    for (const std::size_t holder : present) {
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
        addKeepers(roster, {.nodes = std::move(earlier), .k = placed.leastK}, protection);
    }
    protection.spareShards = std::numeric_limits<int>::max();
    for (const KeeperSet& keepers : protection.keepers) {
        protection.spareShards = std::min(protection.spareShards, spareOf(keepers));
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
    for (const KeeperSet& keepers : protection.keepers) {
        radius = std::min(radius, radiusOf(roster, keepers));
    }
    return radius;
}

std::optional<double> shelteredRadiusOf(const Roster& roster, std::size_t camera) {
    const Presence& presence = roster.nodes[camera].presence;
    const double radius = presence.condition.sheltered_radius_m();
    return presence.condition.has_sheltered_radius_m() && radius >= 0 && std::isfinite(radius) &&
                   (roster.isOnline(camera) || presence.relayed) && !roster.isRetired(camera)
               ? std::optional(radius)
               : std::nullopt;
}

std::string whyUnfit(const Roster& roster, std::size_t node) {
    const std::string why = whyOutOfService(roster, node);
    if (roster.isCarrier(node) && !roster.isRetired(node)) {
        return "it is a carrier";
    }
    return why.empty() && roster.isArchive(node) ? "it is an archive" : why;
}

std::string whyOutOfService(const Roster& roster, std::size_t node) {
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
