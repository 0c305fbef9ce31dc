pragma ComponentBehavior: Bound

import QtQuick
import Centipede.Maps

// Shards on their way: a dot travels along each of the scene's flows. A repair's is a diamond.
Item {
    id: root

    required property MapScene scene
    required property Viewport viewport
    required property mapColours colours
    readonly property list<var> flows: visible ? scene.flows : []
    property real phase: 0

    onFlowsChanged: phase = 0

    // Slower than the screen, which spares a machine with no GPU.
    Timer {
        interval: 50
        repeat: true
        running: root.flows.length > 0 && root.phase < 1

        onTriggered: root.phase = Math.min(1, root.phase + interval / 950)
    }

    Repeater {
        model: root.flows.length

        Rectangle {
            id: flow

            required property int index
            readonly property var ends: root.flows[index] ?? null
            // Reading the scale makes these follow the map.
            readonly property point from: ends && root.viewport.metresPerPixel > 0 ? root.viewport.toScreen(ends.from) : Qt.point(0, 0)
            readonly property point to: ends && root.viewport.metresPerPixel > 0 ? root.viewport.toScreen(ends.to) : Qt.point(0, 0)
            readonly property bool repair: ends?.repair ?? false
            readonly property color tone: repair ? root.colours.warning : root.colours.accent

            objectName: repair ? "repairFlow" : "shardFlow"
            x: from.x
            y: from.y
            width: Math.hypot(to.x - from.x, to.y - from.y)
            height: 1
            transformOrigin: Item.Left
            rotation: Math.atan2(to.y - from.y, to.x - from.x) * 180 / Math.PI
            antialiasing: true
            color: Qt.alpha(tone, 0.3)

            Rectangle {
                x: root.phase * flow.width - width / 2
                y: (flow.height - height) / 2
                width: 6
                height: 6
                radius: flow.repair ? 0 : 3
                rotation: 45
                antialiasing: true
                color: flow.tone
            }
        }
    }
}
