// Paints a vector base map into an image. Any thread.
#pragma once

#include "core/geo/base_map.hpp"
#include "maps/map_colours.hpp"
#include "maps/viewport.hpp"

#include <QFont>
#include <QImage>

namespace centipede::maps {

struct BaseMapStyle {
    MapColours colours;
    QFont font;
    double pixelRatio = 1;

    bool operator==(const BaseMapStyle&) const = default;
};

/// So much of each side of a painting lies outside the window at first.
inline constexpr double baseMapMargin = 192;

/// With no features it paints lines of latitude and longitude, so that there is still a map.
QImage paintBaseMap(const BaseMap& features, const View& view, const BaseMapStyle& style);

} // namespace centipede::maps
