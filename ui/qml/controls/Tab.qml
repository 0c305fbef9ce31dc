import QtQuick
import QtQuick.Controls.Basic
import Centipede.Console

// One of a row of pages.
AbstractButton {
    id: root

    required property bool current

    implicitHeight: 9 * Theme.unit
    horizontalPadding: 3 * Theme.unit
    focusPolicy: Qt.StrongFocus
    opacity: enabled ? 1 : 0.4
    Accessible.role: Accessible.PageTab
    Accessible.checked: current

    contentItem: Copy {
        text: root.text
        color: root.current ? Theme.text : Theme.muted
        verticalAlignment: Text.AlignVCenter
    }
    background: Item {
        Rectangle {
            anchors.bottom: parent.bottom
            x: root.leftPadding
            width: root.availableWidth
            height: 2
            visible: root.current
            color: Theme.accent
        }

        FocusRing {
            anchors.margins: 0
            visible: root.visualFocus
        }
    }
}
