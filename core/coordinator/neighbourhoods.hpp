// Whom each node may ask to carry for it: its nearest, and a few farther off, so that a large
// district which is cut off can spread its shards widely.
#pragma once

#include "core/base/time.hpp"
#include "core/geo/geo.hpp"

#include <array>
#include <map>
#include <set>

namespace centipede {

class Neighbourhoods {
public:
    /// By node: its position, unless it cannot be a neighbour. On a large site, changes are taken
    /// up only now and then.
    void follow(std::map<std::size_t, GeoPoint> positions, SteadyTime now);

    /// It need not be a neighbour itself.
    const std::vector<std::size_t>& around(std::size_t node, GeoPoint position);
    /// Those who have been given that node.
    [[nodiscard]] std::set<std::size_t> toldOf(std::size_t node) const;

private:
    std::map<std::size_t, GeoPoint> positions_;
    /// The same, from the Earth's centre.
    std::vector<std::pair<std::size_t, std::array<double, 3>>> directions_;
    SteadyTime followed_;
    std::map<std::size_t, std::vector<std::size_t>> around_;
    std::map<std::size_t, std::set<std::size_t>> toldOf_;
};

} // namespace centipede
