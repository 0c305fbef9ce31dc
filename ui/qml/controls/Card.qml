import QtQuick
import Centipede.Console

// A raised surface.
Rectangle {
    id: root

    // It is over the map, and keeps the pointer from reaching that.
    property bool floating: true

    radius: Theme.radius + 2
    color: Theme.surface
    border.color: Theme.line

    MouseArea {
        anchors.fill: parent
        enabled: root.floating
        hoverEnabled: true
        onWheel: wheel => wheel.accepted = true
    }
}
