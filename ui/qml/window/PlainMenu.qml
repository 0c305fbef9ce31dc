import QtQuick
import QtQuick.Controls.Basic
import Centipede.Console

Menu {
    padding: Theme.unit
    delegate: MenuEntry {}
    background: Rectangle {
        implicitWidth: 88 * Theme.unit
        radius: Theme.radius + 2
        color: Theme.surface
        border.color: Theme.line
    }
}
