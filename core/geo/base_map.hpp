// The shapes of a vector base map. Plain values.
#pragma once

#include "core/geo/geo.hpp"

#include <cstdint>
#include <string>
#include <vector>

namespace centipede {

struct MapFeature {
    /// In drawing order. The first four are outlines; the next three are lines; a place is a point.
    enum class Kind : std::uint8_t {
        Block,
        Park,
        Water,
        Building,
        Railway,
        Street,
        MainRoad,
        Place
    };

    Kind kind = Kind::Street;
    std::vector<GeoPoint> points;
    std::string name;
};

using BaseMap = std::vector<MapFeature>;

} // namespace centipede
