// A made-up town: streets, a river, parks and 60 cameras. The same every time.
#pragma once

#include "core/fleet/fleet.hpp"
#include "core/geo/base_map.hpp"

namespace centipede {

inline constexpr std::string_view townName = "Alder Quay";

struct Town {
    BaseMap map;
    Fleet cameras;
};

Town makeTown();

} // namespace centipede
