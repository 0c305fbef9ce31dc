pragma ComponentBehavior: Bound

import QtQuick
import QtQuick.Controls.Basic
import Centipede.Console

// One of many texts, from a list that drops down.
ComboBox {
    id: root

    property bool firstIsNone: true

    implicitHeight: 7 * Theme.unit
    opacity: enabled ? 1 : 0.6
    leftPadding: 2.5 * Theme.unit

    contentItem: Copy {
        text: root.displayText
        color: root.currentIndex > 0 || !root.firstIsNone ? Theme.text : Theme.muted
        verticalAlignment: Text.AlignVCenter
    }
    indicator: Glyph {
        x: root.width - width - Theme.unit
        y: (root.height - height) / 2
        path: Icons.next
        colour: Theme.muted
        rotation: 90
    }
    background: Rectangle {
        radius: Theme.radius
        color: Theme.raised

        FocusRing {
            visible: root.visualFocus
        }
    }
    delegate: ItemDelegate {
        id: option

        required property int index
        required property string modelData

        width: root.width
        implicitHeight: 7 * Theme.unit
        verticalPadding: 0
        contentItem: Copy {
            text: option.modelData
            font: option.index === root.currentIndex ? Theme.strong : Theme.body
            verticalAlignment: Text.AlignVCenter
        }
        background: Rectangle {
            color: option.index === root.highlightedIndex ? Theme.raised : "transparent"
        }
    }
}
