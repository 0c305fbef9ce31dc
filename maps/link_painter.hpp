// Draws the links between nodes, each in its grade's colour and dashes.
#pragma once

#include "maps/map_colours.hpp"
#include "maps/map_scene.hpp"

class QPainter;

namespace centipede::maps {

/// `points` has every camera's place on the screen. Later links lie on top.
void paintLinks(QPainter& painter, const QRectF& bounds, const std::vector<QPointF>& points,
                const std::vector<MapLink>& links, const MapColours& colours);

} // namespace centipede::maps
