pragma ComponentBehavior: Bound

import QtQuick
import QtQuick.Shapes
import Centipede.Maps

// A geodesic disc for each {centre, radius} in the model. QtLocation 6.8 does not show polygons that
// are made while its map stands still, so these are shapes on the screen.
Repeater {
    id: root

    required property Viewport viewport
    required property color fill
    required property color rim

    Shape {
        id: disc

        required property var modelData
        // A small disc would be too small to see.
        readonly property real radius: Math.max(modelData.radius, 12 * root.viewport.metresPerPixel)

        // Qt 6.8 draws only the first of two paths that are set in one frame, as they are when a layout
        // resizes the map. Any later change makes it catch up.
        Timer {
            id: catchUp

            interval: 50

            onTriggered: outline.miterLimit = 5 - outline.miterLimit
        }

        ShapePath {
            id: outline

            fillColor: root.fill
            strokeColor: root.rim
            strokeWidth: 2

            PathPolyline {
                path: {
                    const points = root.viewport.metresPerPixel > 0 ? Array.from(root.viewport.rim(disc.modelData.centre, disc.radius), place => root.viewport.toScreen(place)) : [];
                    return points.concat(points.slice(0, 1));
                }

                onPathChanged: catchUp.restart()
            }
        }
    }
}
