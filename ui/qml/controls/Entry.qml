import QtQuick
import QtQuick.Controls.Basic
import Centipede.Console

// A line of text to type in.
TextField {
    id: root

    implicitHeight: Theme.controlHeight
    leftPadding: 2.5 * Theme.unit
    placeholderTextColor: Theme.muted
    verticalAlignment: Text.AlignVCenter
    maximumLength: 200
    Accessible.name: placeholderText

    background: Rectangle {
        radius: Theme.radius
        color: Theme.window
        border.color: root.activeFocus ? Theme.accent : Theme.line
    }
}
