pragma ComponentBehavior: Bound

import QtQuick
import QtQuick.Controls.Basic
import QtQuick.Layouts
import Centipede.Console

// One of a few values, side by side under a name.
RowLayout {
    id: root

    required property string name
    required property list<string> labels
    // -1 where the value is none of them.
    required property int current
    property int nameWidth: 14 * Theme.unit

    signal chosen(int index)

    spacing: Theme.unit

    Copy {
        Layout.preferredWidth: root.nameWidth
        text: root.name
        color: Theme.muted
    }

    Repeater {
        model: root.labels

        AbstractButton {
            id: option

            required property int index
            required property string modelData
            readonly property bool current: index === root.current

            objectName: root.objectName + index
            Layout.fillWidth: true
            Layout.preferredWidth: 1
            implicitHeight: 7 * Theme.unit
            focusPolicy: Qt.StrongFocus
            Accessible.role: Accessible.RadioButton
            Accessible.name: root.name + " " + modelData
            Accessible.checked: current

            contentItem: Copy {
                text: option.modelData
                font: Theme.caption
                color: option.current ? Theme.accent : Theme.text
                horizontalAlignment: Text.AlignHCenter
                verticalAlignment: Text.AlignVCenter
            }
            background: Rectangle {
                radius: Theme.radius
                color: option.current ? Qt.alpha(Theme.accent, 0.14) : Theme.raised
                border.color: option.current ? Theme.accent : "transparent"

                FocusRing {
                    visible: option.visualFocus
                }
            }

            onClicked: root.chosen(index)
        }
    }
}
