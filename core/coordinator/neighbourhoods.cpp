#include "core/coordinator/neighbourhoods.hpp"

#include <algorithm>
#include <numbers>

namespace centipede {
namespace {

constexpr std::size_t nearestTaken = 12;
/// Then these, by their rank in distance.
constexpr std::array<std::size_t, 8> fartherTaken{15, 20, 27, 36, 49, 66, 90, 120};
constexpr std::size_t largeSite = 1000;
constexpr Duration largeSiteFollowedEvery = 10min;

std::array<double, 3> directionOf(GeoPoint position) {
    const double lat = position.lat * std::numbers::pi / 180;
    const double lon = position.lon * std::numbers::pi / 180;
    return {std::cos(lat) * std::cos(lon), std::cos(lat) * std::sin(lon), std::sin(lat)};
}

} // namespace

void Neighbourhoods::follow(std::map<std::size_t, GeoPoint> positions, SteadyTime now) {
    if (positions == positions_ ||
        (positions_.size() > largeSite && now - followed_ < largeSiteFollowedEvery)) {
        return;
    }
    positions_ = std::move(positions);
    followed_ = now;
    around_.clear();
    directions_.clear();
    for (const auto& [node, position] : positions_) {
        directions_.emplace_back(node, directionOf(position));
    }
}

const std::vector<std::size_t>& Neighbourhoods::around(std::size_t node, GeoPoint position) {
    const auto [entry, isNew] = around_.try_emplace(node);
    if (!isNew) {
        return entry->second;
    }
    const auto [x, y, z] = directionOf(position);
    // A heap of the nearest so far, with the farthest of them on top.
    std::vector<std::pair<double, std::size_t>> nearest;
    for (const auto& [other, way] : directions_) {
        const double apart =
            (way[0] - x) * (way[0] - x) + (way[1] - y) * (way[1] - y) + (way[2] - z) * (way[2] - z);
        const bool full = nearest.size() > fartherTaken.back();
        if (other == node || (full && apart >= nearest.front().first)) {
            continue;
        }
        if (full) {
            std::ranges::pop_heap(nearest);
            nearest.pop_back();
        }
        nearest.emplace_back(apart, other);
        std::ranges::push_heap(nearest);
    }
    std::ranges::sort(nearest);
    for (std::size_t rank = 0; rank < nearest.size(); ++rank) {
        if (rank < nearestTaken || nearest.size() <= nearestTaken + fartherTaken.size() ||
            std::ranges::contains(fartherTaken, rank)) {
            entry->second.push_back(nearest[rank].second);
            toldOf_[nearest[rank].second].insert(node);
        }
    }
    return entry->second;
}

std::set<std::size_t> Neighbourhoods::toldOf(std::size_t node) const {
    return toldOf_.contains(node) ? toldOf_.at(node) : std::set<std::size_t>();
}

} // namespace centipede
