// The ways from one node to another, over links that come and go. Plain values.
#pragma once

#include "core/base/ids.hpp"

#include <map>
#include <optional>
#include <set>
#include <span>
#include <vector>

namespace centipede {

/// A link, in one direction. Times are in seconds.
struct Leg {
    CameraId from;
    CameraId to;
    bool up = false;
    /// For its next contact, on average, from a moment taken at random.
    double wait = 0;
    double trip = 0;
    /// It has been up. Otherwise the wait is a guess.
    bool seen = false;
    /// How many nodes have passed it on.
    std::uint32_t tellings = 0;

    /// Each relay also syncs what it takes, which makes the shorter of two like ways the better.
    [[nodiscard]] double cost() const { return (up ? 0 : wait) + trip + 0.05; }
};

using Way = std::vector<Leg>;

class WayMap {
public:
    /// Of two legs with the same ends, the one that is told at first hand counts, and then the
    /// earlier.
    explicit WayMap(std::vector<Leg> legs);

    /// Yen's algorithm: up to `count` ways with no loop, the soonest first.
    [[nodiscard]] std::vector<Way> shortest(const CameraId& from, const CameraId& to,
                                            std::size_t count) const;

private:
    /// Indexes of legs.
    using Trail = std::vector<std::size_t>;

    /// Dijkstra's: the root, carried on to the end by none of the barred legs.
    [[nodiscard]] std::optional<Trail> extend(Trail root, std::size_t from, std::size_t to,
                                              const std::set<std::size_t>& barred) const;

    std::vector<Leg> legs_;
    std::map<CameraId, std::size_t> nodes_;
    /// By leg.
    std::vector<std::pair<std::size_t, std::size_t>> ends_;
    /// By node, and then by where the leg goes.
    std::vector<std::map<std::size_t, std::size_t>> leaving_;
};

} // namespace centipede
