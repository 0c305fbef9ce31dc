pragma ComponentBehavior: Bound

import QtQuick
import Centipede.Maps

// Lines of latitude and longitude. Their labels stay at the edges while the map moves.
Item {
    id: root

    required property Viewport viewport
    required property mapColours colours
    property font font
    readonly property list<var> lines: visible ? viewport.gridLines : []

    Repeater {
        model: root.lines.length

        Rectangle {
            id: line

            required property int index
            readonly property var facts: root.lines[index] ?? null
            readonly property bool upright: facts?.upright ?? false
            readonly property real at: Math.round(facts?.at ?? 0)

            objectName: "gridLine"
            x: upright ? at : 0
            y: upright ? 0 : at
            width: upright ? 1 : root.width
            height: upright ? root.height : 1
            color: root.colours.street

            Text {
                visible: line.x + x + width <= root.width && line.y + y >= 0
                x: line.upright ? 5 : 8
                y: (line.upright ? 11 : -5) - baselineOffset
                text: line.facts?.label ?? ""
                textFormat: Text.PlainText
                color: root.colours.faintText
                font: root.font
            }
        }
    }
}
