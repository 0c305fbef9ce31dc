// Draws the delay circles, each as a rounded outline round its nodes.
#pragma once

#include "maps/map_colours.hpp"
#include "maps/map_scene.hpp"

class QPainter;

namespace centipede::maps {

/// `points` has every camera's place on the screen.
void paintCircles(QPainter& painter, const QRectF& bounds, const std::vector<QPointF>& points,
                  const std::vector<MapCircle>& circles, const MapColours& colours);

} // namespace centipede::maps
