// A fleet's positions, laid out so that an attack can be weighed in a fraction of a millisecond.
// Immutable, so any thread may use it.
#pragma once

#include "core/planning/attack.hpp"

#include <array>

namespace centipede {

class Ground {
public:
    explicit Ground(const Fleet& fleet);

    [[nodiscard]] std::size_t size() const { return positions_.size(); }
    [[nodiscard]] std::span<const GeoPoint> positions() const { return positions_; }

    /// From chords through the Earth: within a millimetre of the geodesic up to 40 km.
    [[nodiscard]] std::vector<double> distancesM(GeoPoint from) const;
    /// As `chancesDestroyed`. Near a rim the geodesic decides, so the same cameras are inside.
    [[nodiscard]] std::vector<double> chancesDestroyed(std::span<const Disc> discs) const;

private:
    using Spot = std::array<double, 3>;

    std::vector<GeoPoint> positions_;
    std::vector<Spot> spots_;
};

} // namespace centipede
