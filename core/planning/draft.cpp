#include "core/planning/draft.hpp"

#include <algorithm>
#include <limits>

namespace centipede {

Draft::Draft(std::vector<Point> points, const std::vector<std::size_t>& slots, Code code)
    : Draft(std::move(points), Limits{.codes = std::vector(slots.size(), code), .slots = slots}) {}

Draft::Draft(std::vector<Point> points, Limits limits)
    : points_(std::move(points)),
      limits_(std::make_shared<const Limits>(std::move(limits))),
      code_(std::ranges::max(limits_->codes, {}, &Code::n)),
      freeSlots_(limits_->slots),
      heldBytes_(size()),
      delayNs_(size()),
      holders_(size()),
      shards_(size()),
      owners_(size()) {}

bool Draft::isEligible(std::size_t owner, std::size_t holder) const {
    return owner != holder && (limits_->hosts.empty() || limits_->hosts[owner] != holder) &&
           limits_->suits(owner, holder) && !std::ranges::contains(holders_[owner], holder);
}

std::size_t Draft::shardOf(std::size_t owner, std::size_t holder) const {
    const auto at = std::ranges::find(holders_[owner], holder) - holders_[owner].begin();
    return shards_[owner][static_cast<std::size_t>(at)];
}

bool Draft::canAdd(std::size_t owner, std::size_t holder) const {
    if (!hasRoomFor(owner, holder) || !isEligible(owner, holder)) {
        return false;
    }
    if (!limits_->limitsDelay()) {
        return true;
    }
    const auto others = static_cast<std::int64_t>(lacking(owner)) - 1;
    return delayNs_[owner] + limits_->delayNs(owner, holder) +
               others * limits_->leastDelayNs(owner) <=
           limits_->maxDelayNs;
}

void Draft::add(std::size_t owner, std::size_t holder, std::size_t shard) {
    if (codeOf(owner).isLocal()) {
        while (std::ranges::contains(shards_[owner], shard % codeOf(owner).n)) {
            ++shard;
        }
        shards_[owner].push_back(static_cast<std::uint8_t>(shard % codeOf(owner).n));
    }
    holders_[owner].push_back(holder);
    owners_[holder].push_back(owner);
    --freeSlots_[holder];
    heldBytes_[holder] += limits_->blockOf(owner);
    delayNs_[owner] += limits_->delayNs(owner, holder);
}

void Draft::remove(std::size_t owner, std::size_t holder) {
    if (codeOf(owner).isLocal()) {
        shards_[owner].erase(shards_[owner].begin() + (std::ranges::find(holders_[owner], holder) -
                                                       holders_[owner].begin()));
    }
    std::erase(holders_[owner], holder);
    std::erase(owners_[holder], owner);
    ++freeSlots_[holder];
    heldBytes_[holder] -= limits_->blockOf(owner);
    delayNs_[owner] -= limits_->delayNs(owner, holder);
}

double Draft::bytesOverrun(std::size_t holder, std::int64_t more) const {
    if (!limits_->limitsBytes()) {
        return 0;
    }
    const std::int64_t over = heldBytes_[holder] + more - limits_->capacityBytes[holder];
    return static_cast<double>(std::max<std::int64_t>(over, 0)) / limits_->meanCapacityBytes;
}

double Draft::delayOverrun(std::size_t owner, std::int64_t more) const {
    const std::int64_t over = delayNs_[owner] + more - limits_->maxDelayNs;
    return over > 0 ? static_cast<double>(over) / static_cast<double>(limits_->maxDelayNs) : 0;
}

double Draft::overrunChange(const Move& move) const {
    if (!limits_->limitsBytes() && !limits_->limitsDelay()) {
        return 0;
    }
    double change = 0;
    std::array<std::pair<std::size_t, std::int64_t>, 4> nodes{};
    std::size_t touched = 0;
    const auto shift = [&](std::size_t node, std::int64_t bytes) {
        std::size_t at = 0;
        while (at < touched && nodes.at(at).first != node) {
            ++at;
        }
        touched = std::max(touched, at + 1);
        nodes.at(at) = {node, nodes.at(at).second + bytes};
    };
    for (const auto& [camera, from, to] : move.all()) {
        shift(from, -limits_->blockOf(camera));
        shift(to, limits_->blockOf(camera));
        const std::int64_t slower = limits_->delayNs(camera, to) - limits_->delayNs(camera, from);
        change += delayOverrun(camera, slower) - delayOverrun(camera, 0);
    }
    for (const auto& [node, bytes] : std::span(nodes).first(touched)) {
        change += bytesOverrun(node, bytes) - bytesOverrun(node, 0);
    }
    return change;
}

bool Draft::addByDisplacing(std::size_t owner) {
    constexpr std::size_t none = std::numeric_limits<std::size_t>::max();
    // A breadth-first search for an augmenting path, as in bipartite matching.
    std::vector<std::size_t> wantedBy(size(), none);
    std::vector<std::size_t> wouldLeave(size(), none);
    std::vector<std::size_t> queue{owner};
    for (std::size_t next = 0; next < queue.size(); ++next) {
        for (std::size_t holder = 0; holder < size(); ++holder) {
            if (wantedBy[holder] != none || !isEligible(queue[next], holder)) {
                continue;
            }
            wantedBy[holder] = queue[next];
            if (freeSlots_[holder] > 0) {
                std::size_t target = holder;
                for (; wantedBy[target] != owner; target = wouldLeave[wantedBy[target]]) {
                    remove(wantedBy[target], wouldLeave[wantedBy[target]]);
                    add(wantedBy[target], target);
                }
                add(owner, target);
                return true;
            }
            for (const std::size_t tenant : owners_[holder]) {
                if (tenant != owner && wouldLeave[tenant] == none) {
                    wouldLeave[tenant] = holder;
                    queue.push_back(tenant);
                }
            }
        }
    }
    return false;
}

Draft emptyDraft(const Fleet& fleet, Limits limits) {
    const LocalPlane plane(centreOf(positionsOf(fleet)));
    std::vector<Point> points(fleet.size());
    std::ranges::transform(fleet, points.begin(),
                           [&](const Camera& camera) { return plane.toPlane(camera.position); });
    return {std::move(points), std::move(limits)};
}

Schedule Draft::toSchedule() const {
    Schedule schedule;
    for (std::size_t camera = 0; camera < size(); ++camera) {
        schedule.push_back({.code = codeOf(camera), .holders = holders_[camera]});
        std::ranges::sort(schedule.back().holders, {}, [&](std::size_t holder) {
            return codeOf(camera).isLocal() ? shardOf(camera, holder) : holder;
        });
    }
    return schedule;
}

} // namespace centipede
