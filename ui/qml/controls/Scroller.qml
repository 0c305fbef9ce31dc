import QtQuick
import QtQuick.Controls.Basic
import Centipede.Console

// A scroll bar that shows whenever there is more to see.
ScrollBar {
    id: root

    visible: size < 1
    minimumSize: 0.08
    background: null
    contentItem: Rectangle {
        implicitWidth: Theme.unit
        radius: width / 2
        color: Qt.alpha(Theme.muted, root.hovered || root.pressed ? 0.8 : 0.35)
    }
}
