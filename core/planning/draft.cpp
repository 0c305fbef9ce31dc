#include "core/planning/draft.hpp"

#include <algorithm>
#include <limits>

namespace centipede {

Draft::Draft(std::vector<Point> points, std::vector<std::size_t> slots, Code code)
    : points_(std::move(points)),
      freeSlots_(std::move(slots)),
      code_(code),
      holders_(points_.size()),
      owners_(points_.size()) {}

bool Draft::isEligible(std::size_t owner, std::size_t holder) const {
    return owner != holder && !std::ranges::contains(holders_[owner], holder);
}

void Draft::add(std::size_t owner, std::size_t holder) {
    holders_[owner].push_back(holder);
    owners_[holder].push_back(owner);
    --freeSlots_[holder];
}

void Draft::remove(std::size_t owner, std::size_t holder) {
    std::erase(holders_[owner], holder);
    std::erase(owners_[holder], owner);
    ++freeSlots_[holder];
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
                    add(wantedBy[target], target);
                    remove(wantedBy[target], wouldLeave[wantedBy[target]]);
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

Schedule Draft::toSchedule() const {
    Schedule schedule;
    for (std::vector<std::size_t> holders : holders_) {
        std::ranges::sort(holders);
        schedule.push_back({.code = code_, .holders = std::move(holders)});
    }
    return schedule;
}

} // namespace centipede
