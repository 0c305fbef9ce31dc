import QtQuick
import QtQuick.Controls.Basic
import Centipede.Console

// Something that is on or off.
CheckBox {
    id: root

    implicitHeight: 7 * Theme.unit
    padding: 0
    spacing: 2 * Theme.unit
    opacity: enabled ? 1 : 0.4

    indicator: Rectangle {
        y: (root.height - height) / 2
        width: 4.5 * Theme.unit
        height: width
        radius: 4
        color: root.checked ? Theme.accent : Theme.window
        border.color: root.checked ? Theme.accent : Theme.muted

        Glyph {
            visible: root.checked
            size: parent.width
            path: Icons.tick
            colour: Theme.accentText
        }

        FocusRing {
            visible: root.visualFocus
        }
    }
    contentItem: Copy {
        leftPadding: root.indicator.width + root.spacing
        text: root.text
        verticalAlignment: Text.AlignVCenter
    }
}
