#include "maps/clusters.hpp"

#include <QPainter>

#include <unordered_map>

namespace centipede::maps {
namespace {

constexpr double leastCellPixels = 46;
constexpr std::size_t fewestInGroup = 4;
/// From this zoom on, cameras that are still together share a pole.
constexpr double closestClusteredZoom = 17.5;

} // namespace

Clusters findClusters(const MapScene& scene, double scale) {
    if (scale > 256 * std::exp2(closestClusteredZoom)) {
        return {};
    }
    const double cell = leastCellPixels / std::exp2(std::floor(2 * std::log2(scale)) / 2);
    const std::vector<MapCamera>& cameras = scene.cameras();
    std::unordered_map<std::uint64_t, std::vector<std::size_t>> cells;
    std::size_t calm = 0;
    for (std::size_t camera = 0; camera < cameras.size(); ++camera) {
        if (scene.looks()[camera].state <= Marker::State::Planned) {
            const QPointF at = cameras[camera].world / cell;
            cells[static_cast<std::uint64_t>(at.x()) << 32U | static_cast<std::uint64_t>(at.y())]
                .push_back(camera);
            ++calm;
        }
    }
    Clusters clusters{.gathered = std::vector<bool>(cameras.size())};
    std::size_t gathered = 0;
    for (const auto& [key, members] : cells) {
        if (members.size() < fewestInGroup) {
            continue;
        }
        QPointF sum;
        for (const std::size_t camera : members) {
            sum += cameras[camera].world;
            clusters.gathered[camera] = true;
        }
        // Drawn towards the middle of its cell, so that it keeps clear of its neighbours.
        const QPointF middle = QPointF(static_cast<double>(key >> 32U) + 0.5,
                                       static_cast<double>(key & 0xffff'ffffU) + 0.5) *
                               cell;
        const QPointF mean = sum / static_cast<double>(members.size());
        clusters.groups.push_back(
            {.world = (mean + middle) / 2, .count = static_cast<int>(members.size())});
        gathered += members.size();
    }
    return 3 * gathered >= 2 * calm && gathered > 0 ? clusters : Clusters();
}

double radiusOf(const Clusters::Group& group) {
    return std::min(8 + 3.6 * std::log10(group.count), 20.0);
}

void paintClusters(QPainter& painter, const View& view, const Clusters& clusters,
                   const MapColours& colours) {
    const QRectF near = QRectF(QPointF(), view.size).marginsAdded(QMarginsF() + 24);
    QColor tint = colours.good;
    tint.setAlphaF(0.24F);
    for (const Clusters::Group& group : clusters.groups) {
        const QPointF at = view.toScreen(group.world);
        if (!near.contains(at)) {
            continue;
        }
        const double radius = radiusOf(group);
        painter.setPen(Qt::NoPen);
        painter.setBrush(colours.surface);
        painter.drawEllipse(at, radius, radius);
        painter.setPen(QPen(colours.good, 1.4));
        painter.setBrush(tint);
        painter.drawEllipse(at, radius, radius);
        painter.setPen(colours.text);
        painter.drawText(QRectF(at - QPointF(30, 12), QSizeF(60, 24)), Qt::AlignCenter,
                         QString::number(group.count));
    }
}

} // namespace centipede::maps
