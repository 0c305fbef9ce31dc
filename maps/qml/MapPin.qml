import QtQuick
import QtPositioning
import Centipede.Maps

// A ring on a place, with a word about it above.
Item {
    id: root

    required property Viewport viewport
    required property mapColours colours
    property geoCoordinate position
    property string label
    property font font
    // Reading the scale makes it follow the map.
    readonly property point at: viewport.metresPerPixel > 0 ? viewport.toScreen(position) : Qt.point(0, 0)

    x: at.x
    y: at.y

    Rectangle {
        anchors.centerIn: parent
        width: 26
        height: 26
        radius: 13
        color: Qt.alpha(root.colours.accent, 0.25)
        border.color: root.colours.accent
        border.width: 2
    }

    Rectangle {
        x: Math.max(4 - root.x, Math.min(-width / 2, root.viewport.size.width - root.x - width - 4))
        y: -height - 17
        width: caption.implicitWidth + 12
        height: caption.implicitHeight + 6
        radius: 4
        color: root.colours.surface
        border.color: root.colours.accent

        Text {
            id: caption

            anchors.centerIn: parent
            text: root.label
            textFormat: Text.PlainText
            font: root.font
            color: root.colours.text
        }
    }
}
