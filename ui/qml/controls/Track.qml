import QtQuick
import QtQuick.Controls.Basic
import Centipede.Console

// A slider.
Slider {
    id: root

    implicitHeight: 6 * Theme.unit
    implicitWidth: 20 * Theme.unit
    padding: 0
    opacity: enabled ? 1 : 0.4

    background: Meter {
        y: (root.height - height) / 2
        width: root.availableWidth
        value: root.visualPosition
    }

    handle: Rectangle {
        x: root.visualPosition * (root.availableWidth - width)
        y: (root.height - height) / 2
        width: 3.5 * Theme.unit
        height: width
        radius: width / 2
        color: Theme.accent

        FocusRing {
            visible: root.visualFocus
            anchors.margins: -4
            radius: width / 2
        }
    }
}
