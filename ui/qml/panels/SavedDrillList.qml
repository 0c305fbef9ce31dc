pragma ComponentBehavior: Bound

import QtQuick
import QtQuick.Controls.Basic
import QtQuick.Layouts
import Centipede.Console

// The saved drills, each to replay with a click.
Section {
    id: root

    required property Workspace workspace
    required property Commands commands

    title: qsTr("Saved drills")
    visible: list.count > 0
    open: true

    ListView {
        id: list

        Layout.fillWidth: true
        Layout.preferredHeight: Math.min(count, 3.5) * Theme.controlHeight
        Layout.topMargin: -2 * Theme.unit
        Layout.bottomMargin: -3 * Theme.unit
        clip: true
        boundsBehavior: Flickable.StopAtBounds
        model: root.workspace.savedDrills.drills
        ScrollBar.vertical: Scroller {}

        delegate: RowLayout {
            id: row

            required property int index
            required property var modelData

            width: list.width
            spacing: Theme.unit

            Copy {
                Layout.fillWidth: true
                text: row.modelData.name
            }

            Copy {
                text: row.modelData.detail
                font: Theme.caption
                color: Theme.muted
            }

            PushButton {
                objectName: "replay" + row.index
                text: qsTr("Replay")
                glyphOnly: true
                glyph: Icons.play
                enabled: root.workspace.session.planned && !root.workspace.drill.busy

                onClicked: root.workspace.savedDrills.replay(row.index)
            }

            PushButton {
                objectName: "forget" + row.index
                text: qsTr("Delete this drill")
                glyphOnly: true
                glyph: Icons.bin

                onClicked: root.commands.plan.askToDelete(row.index, row.modelData.name)
            }
        }
    }
}
