import QtQuick
import Centipede.Console

// A surface that floats on the map, and keeps the pointer from reaching it.
Rectangle {
    radius: Theme.radius + 2
    color: Theme.surface
    border.color: Theme.line

    MouseArea {
        anchors.fill: parent
        hoverEnabled: true
        onWheel: wheel => wheel.accepted = true
    }
}
