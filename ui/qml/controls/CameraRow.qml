import QtQuick
import QtQuick.Controls.Basic
import QtQuick.Layouts
import Centipede.Console
import Centipede.Maps

// One camera in a list.
ItemDelegate {
    id: root

    required property int marker
    required property string label
    property real chance: 1
    property string detail
    property string aside
    property bool ticked: false

    implicitHeight: (detail === "" ? 7.5 : 11) * Theme.unit
    topInset: 1
    bottomInset: 1
    horizontalPadding: Theme.unit
    verticalPadding: 0
    hoverEnabled: true
    Accessible.name: [label, detail, aside].join(" ")

    Keys.onReturnPressed: clicked()

    contentItem: RowLayout {
        spacing: 2 * Theme.unit

        MarkerIcon {
            marker: root.marker
            share: root.chance
            colours: Theme.map
        }

        ColumnLayout {
            spacing: 0

            Copy {
                Layout.fillWidth: true
                text: root.label
            }

            Copy {
                Layout.fillWidth: true
                visible: root.detail !== ""
                text: root.detail
                font: Theme.caption
                color: root.marker >= Marker.Lost ? Theme.dangerText : Theme.muted
            }
        }

        Copy {
            Layout.maximumWidth: root.width / 3
            Layout.rightMargin: 2 * Theme.unit
            visible: !root.ticked
            text: root.aside
            font: Theme.caption
            color: Theme.muted
        }

        Glyph {
            Layout.rightMargin: 2 * Theme.unit
            visible: root.ticked
            path: Icons.tick
            colour: Theme.accent
        }
    }

    background: Rectangle {
        radius: Theme.radius
        color: root.ticked ? Qt.alpha(Theme.accent, 0.14) : root.hovered || root.down ? Theme.raised : "transparent"

        FocusRing {
            visible: root.visualFocus || root.highlighted
            anchors.margins: 0
        }
    }
}
