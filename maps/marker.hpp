// How a camera's state is drawn. Each state has its own shape as well as its colour.
#pragma once

#include "maps/map_colours.hpp"

#include <QObject>
#include <span>

class QPainter;

namespace centipede::maps {

namespace Marker {
Q_NAMESPACE
QML_ELEMENT

/// In drawing order: the later ones matter more, and go on top.
enum class State : quint8 {
    Starting,
    Recording,
    /// In a plan, which no node runs yet.
    Planned,
    /// A node that only stores.
    Store,
    /// A node on a vehicle, at its base.
    Carrier,
    /// Shaded by how many of its slots are in use.
    Load,
    Silent,
    /// The attack being placed would destroy it.
    Targeted,
    Destroyed,
    /// The attack being placed may lose its footage. Shaded by the chance of that.
    Doomed,
    /// Still standing, but too many of its holders are not.
    Lost,
    DestroyedAndLost,
};
Q_ENUM_NS(State)

} // namespace Marker

/// A marker fits in a square of this side.
inline constexpr double markerSize = 24;

inline constexpr int markerShades = 8;

struct MarkerLook {
    Marker::State state = Marker::State::Starting;
    /// For the states that are shaded.
    quint8 shade = markerShades - 1;

    auto operator<=>(const MarkerLook&) const = default;
};

/// For a share from 0 to 1. Only the ends of that range get the faintest and the strongest shade.
quint8 shadeOf(double share);

/// Centred on the painter's origin.
void paintMarker(QPainter& painter, MarkerLook look, const MapColours& colours);
inline void paintMarker(QPainter& painter, Marker::State state, const MapColours& colours) {
    paintMarker(painter, MarkerLook{state}, colours);
}

/// All that lie within the bounds, smaller the more they are.
void paintMarkers(QPainter& painter, const QRectF& bounds, std::span<const QPointF> points,
                  std::span<const MarkerLook> looks, const MapColours& colours);

} // namespace centipede::maps
