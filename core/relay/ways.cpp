#include "core/relay/ways.hpp"

#include <algorithm>
#include <limits>

namespace centipede {

WayMap::WayMap(std::vector<Leg> legs) : legs_(std::move(legs)) {
    std::ranges::stable_sort(legs_, {}, &Leg::tellings);
    const auto number = [this](const CameraId& id) {
        return nodes_.try_emplace(id, nodes_.size()).first->second;
    };
    for (const Leg& leg : legs_) {
        const std::size_t from = number(leg.from);
        const std::size_t to = number(leg.to);
        leaving_.resize(nodes_.size());
        leaving_[from].emplace(to, ends_.size());
        ends_.emplace_back(from, to);
    }
}

std::optional<WayMap::Trail> WayMap::extend(Trail root, std::size_t from, std::size_t to,
                                            const std::set<std::size_t>& barred) const {
    std::vector<double> costs(nodes_.size(), std::numeric_limits<double>::infinity());
    std::vector<std::size_t> cameBy(nodes_.size());
    for (const std::size_t leg : root) {
        costs[ends_[leg].first] = 0;
    }
    from = root.empty() ? from : ends_[root.back()].second;
    costs[from] = 0;
    std::set<std::pair<double, std::size_t>> frontier{{0, from}};
    while (!frontier.empty() && frontier.begin()->second != to) {
        const auto [cost, node] = frontier.extract(frontier.begin()).value();
        for (const auto& [next, leg] : leaving_[node]) {
            if (const double through = cost + legs_[leg].cost();
                through < costs[next] && !barred.contains(leg)) {
                frontier.erase({std::exchange(costs[next], through), next});
                frontier.emplace(through, next);
                cameBy[next] = leg;
            }
        }
    }
    if (frontier.empty()) {
        return std::nullopt;
    }
    const auto rootLength = std::ssize(root);
    for (std::size_t node = to; node != from; node = ends_[cameBy[node]].first) {
        root.insert(root.begin() + rootLength, cameBy[node]);
    }
    return root;
}

std::vector<Way> WayMap::shortest(const CameraId& from, const CameraId& to,
                                  std::size_t count) const {
    if (from == to || !nodes_.contains(from) || !nodes_.contains(to)) {
        return {};
    }
    std::vector<Trail> found;
    std::set<std::pair<double, Trail>> candidates;
    const auto branchFrom = [&](const Trail& root) {
        std::set<std::size_t> taken;
        for (const Trail& trail : found) {
            if (trail.size() > root.size() && std::equal(root.begin(), root.end(), trail.begin())) {
                taken.insert(trail[root.size()]);
            }
        }
        if (const auto trail = extend(root, nodes_.at(from), nodes_.at(to), taken)) {
            candidates.emplace(std::ranges::fold_left(*trail, 0.0,
                                                      [this](double sum, std::size_t leg) {
                                                          return sum + legs_[leg].cost();
                                                      }),
                               *trail);
        }
    };
    std::vector<Way> ways;
    for (branchFrom({}); !candidates.empty() && ways.size() < count;) {
        found.push_back(candidates.extract(candidates.begin()).value().second);
        ways.emplace_back();
        for (Trail root; const std::size_t leg : found.back()) {
            ways.back().push_back(legs_[leg]);
            if (ways.size() < count) {
                branchFrom(root);
            }
            root.push_back(leg);
        }
    }
    return ways;
}

} // namespace centipede
