import QtQuick
import QtQuick.Controls.Basic
import Centipede.Console

ToolTip {
    id: root

    delay: 600
    padding: 2 * Theme.unit
    contentItem: Copy {
        text: root.text
        font: Theme.caption
    }
    background: Rectangle {
        radius: Theme.radius
        color: Theme.raised
        border.color: Theme.line
    }
}
