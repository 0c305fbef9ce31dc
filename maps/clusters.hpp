// Gathers the cameras with nothing to report into counted groups, where the map is too crowded to
// tell them apart.
#pragma once

#include "maps/map_scene.hpp"

namespace centipede::maps {

struct Clusters {
    struct Group {
        QPointF world;
        int count = 0;
    };

    std::vector<Group> groups;
    /// By camera. Empty while there are no groups.
    std::vector<bool> gathered;

    [[nodiscard]] bool holds(std::size_t camera) const {
        return camera < gathered.size() && gathered[camera];
    }
};

/// They depend on the scale alone, so that panning leaves them as they are.
Clusters findClusters(const MapScene& scene, double scale);

double radiusOf(const Clusters::Group& group);
void paintClusters(QPainter& painter, const View& view, const Clusters& clusters,
                   const MapColours& colours);

} // namespace centipede::maps
