// The sites that come with the program.
#pragma once

#include "core/geo/base_map.hpp"
#include "core/site/site_config.hpp"

namespace centipede {

inline constexpr std::string_view townSample = "town";
inline constexpr std::string_view changshaSample = "changsha";

Result<SiteConfig> sampleSite(std::string_view name);

struct SampleMap {
    BaseMap features;
    /// Where the map and the positions come from, to be shown with them.
    std::string credit;
};

/// Empty for a name that is no sample's.
SampleMap sampleMap(std::string_view name);

} // namespace centipede
