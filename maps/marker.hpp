// How a camera's state is drawn. Each state has its own shape as well as its colour.
#pragma once

#include "maps/map_colours.hpp"

#include <QObject>

class QPainter;

namespace centipede::maps {

namespace Marker {
Q_NAMESPACE
QML_ELEMENT

/// In drawing order: the later ones matter more, and go on top.
enum class State : quint8 {
    Starting,
    Recording,
    Silent,
    /// The attack being placed would destroy it.
    Targeted,
    Destroyed,
    /// The attack being placed would lose its footage.
    Doomed,
    /// Still standing, but too many of its holders are not.
    Lost,
    DestroyedAndLost,
};
Q_ENUM_NS(State)

} // namespace Marker

/// A marker fits in a square of this side.
inline constexpr double markerSize = 24;

/// Centred on the painter's origin.
void paintMarker(QPainter& painter, Marker::State state, const MapColours& colours);

} // namespace centipede::maps
