import QtQuick
import QtQuick.Controls.Basic
import QtQuick.Layouts
import Centipede.Console

// A line of a menu, with its shortcut.
MenuItem {
    id: root

    property bool ticked: checked

    implicitHeight: Theme.controlHeight
    indicator: null
    horizontalPadding: 3 * Theme.unit
    opacity: enabled ? 1 : 0.4

    contentItem: RowLayout {
        spacing: 6 * Theme.unit

        Copy {
            Layout.fillWidth: true
            text: root.text
            elide: Text.ElideMiddle
        }

        Glyph {
            Layout.rightMargin: -4 * Theme.unit
            visible: root.ticked
            path: Icons.tick
            colour: Theme.accent
        }

        Copy {
            Layout.rightMargin: root.subMenu ? 4 * Theme.unit : 0
            text: keys.nativeText
            font: Theme.caption
            color: Theme.muted
        }
    }
    arrow: Glyph {
        x: root.width - width - 2 * Theme.unit
        y: (root.height - height) / 2
        visible: root.subMenu !== null
        path: Icons.next
        colour: Theme.muted
    }
    background: Rectangle {
        radius: Theme.radius
        color: root.highlighted ? Theme.raised : "transparent"
    }

    // Only to spell the shortcut out.
    Shortcut {
        id: keys

        enabled: false
        sequence: root.action?.shortcut ?? ""
    }
}
