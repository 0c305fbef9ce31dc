#include "core/coordinator/guards.hpp"

#include "core/planning/adaptive.hpp"

namespace centipede {
namespace {

std::size_t guardsWanted(const Roster& roster, std::size_t camera, bool locked) {
    const Placed& placed = roster.nodes[camera].placed;
    std::size_t shards = locked ? placed.code.signedShards() : placed.code.n;
    bool compared = false;
    for (const std::size_t holder : placed.holders) {
        const auto& stocks = roster.nodes[holder].presence.stocks;
        const auto stock = stocks.find(camera);
        if (stock == stocks.end() || stock->second.epoch == 0) {
            continue;
        }
        compared = true;
        for (const KeeperSet& keepers : stock->second.keepers) {
            if (keepers.code.reserve > 0) {
                shards = std::max(shards, locked ? keepers.code.signedShards()
                                                 : shardsWanted(keepers.code, placed.code));
            }
        }
    }
    return std::min(std::max(shards - placed.code.n, compared ? 0 : placed.guards.size()),
                    mostReserve);
}

class GuardChooser {
public:
    GuardChooser(const Roster& roster, const Fleet& fleet)
        : roster_(roster), fleet_(fleet), duties_(fleet.size()) {
        for (const Enrolled& node : roster.nodes) {
            for (const std::size_t guard : node.placed.guards) {
                ++duties_[guard];
            }
        }
    }

    /// One that stays keeps its place, and so the number of its shard.
    Placed revise(std::size_t camera, std::size_t wanted) {
        Placed placed = roster_.nodes[camera].placed;
        std::vector<std::size_t>& guards = placed.guards;
        guards.resize(std::min(guards.size(), wanted));
        for (std::size_t& guard : guards) {
            guard = fleet_[guard].holds ? guard : takeFarthest(camera, placed).value_or(guard);
        }
        std::erase_if(guards, [this](std::size_t guard) { return !fleet_[guard].holds; });
        while (guards.size() < wanted) {
            const std::optional<std::size_t> more = takeFarthest(camera, placed);
            if (!more) {
                break;
            }
            guards.push_back(*more);
        }
        return placed;
    }

private:
    /// From the camera's other nodes. A node guards at most as many cameras as it has slots.
    std::optional<std::size_t> takeFarthest(std::size_t camera, const Placed& placed) {
        if (points_.empty()) {
            const LocalPlane plane(centreOf(positionsOf(fleet_)));
            for (const Camera& node : fleet_) {
                points_.push_back(plane.toPlane(node.position));
            }
        }
        std::vector<std::size_t> taken = placed.everyNode();
        taken.push_back(camera);
        std::optional<std::size_t> best;
        double bestClearance = -1;
        for (std::size_t node = 0; node < fleet_.size(); ++node) {
            if (!fleet_[node].holds || !roster_.isOnline(node) ||
                duties_[node] >= roster_.nodes[node].placed.slots ||
                fleet_[camera].host == fleet_[node].id || std::ranges::contains(taken, node)) {
                continue;
            }
            double clearance = std::numeric_limits<double>::infinity();
            for (const std::size_t other : taken) {
                clearance = std::min(clearance, squaredDistance(points_[node], points_[other]));
            }
            if (clearance > bestClearance) {
                best = node;
                bestClearance = clearance;
            }
        }
        if (best) {
            ++duties_[*best];
        }
        return best;
    }

    const Roster& roster_;
    const Fleet& fleet_;
    std::vector<std::size_t> duties_;
    std::vector<Point> points_;
};

} // namespace

std::map<std::size_t, Placed> reviseGuards(const Roster& roster, const Fleet& fleet) {
    // Choosing takes time with the size of the fleet, and the rest can follow in the next second.
    constexpr std::size_t changedAtOnce = 32;
    std::set<std::string_view> locked;
    for (const proto::Lock& lock : roster.charter.locks()) {
        locked.insert(lock.cameras().begin(), lock.cameras().end());
    }
    std::optional<GuardChooser> chooser;
    std::map<std::size_t, Placed> changed;
    for (std::size_t camera = 0; camera < fleet.size() && changed.size() < changedAtOnce;
         ++camera) {
        const Placed& placed = roster.nodes[camera].placed;
        const bool isLocked = locked.contains(fleet[camera].id.text());
        if (!placed.isComplete() ||
            (!isLocked && placed.guards.empty() && placed.mostK <= placed.code.k)) {
            continue;
        }
        const std::size_t wanted = guardsWanted(roster, camera, isLocked);
        if (wanted == 0 && placed.guards.empty()) {
            continue;
        }
        if (Placed revised =
                (chooser ? *chooser : chooser.emplace(roster, fleet)).revise(camera, wanted);
            revised != placed) {
            changed.emplace(camera, std::move(revised));
        }
    }
    return changed;
}

} // namespace centipede
