import QtQuick
import Centipede.Console

// A thin bar, filled from 0 to 1.
Rectangle {
    id: root

    property real value

    implicitHeight: Theme.unit
    height: implicitHeight
    radius: height / 2
    color: Theme.line

    Rectangle {
        width: root.value * root.width
        height: root.height
        radius: root.radius
        color: Theme.accent
    }
}
