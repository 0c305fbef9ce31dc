pragma ComponentBehavior: Bound

import QtQuick
import QtQuick.Layouts
import Centipede.Console

// The alerts that last, and those that are over but that no one has seen.
Section {
    id: root

    required property Workspace workspace
    readonly property LiveView live: workspace.live
    // Those after these are folded away, so that a flood of them hides nothing else.
    readonly property int few: 3
    property bool allShown: false

    signal areaWanted(var area)

    title: qsTr("Alerts (%L1)").arg(live.alerts.length)
    open: true

    Repeater {
        model: root.allShown ? root.live.alerts : root.live.alerts.slice(0, root.few)

        RowLayout {
            id: row

            required property int index
            required property var modelData

            spacing: 2 * Theme.unit

            Glyph {
                Layout.alignment: Qt.AlignTop
                path: row.modelData.lasting ? Icons.alert : Icons.shield
                colour: !row.modelData.lasting ? Theme.muted : row.modelData.grave ? Theme.dangerText : Theme.warning
            }

            ColumnLayout {
                spacing: 0

                Note {
                    objectName: "alert" + row.index
                    text: row.modelData.text
                    color: row.modelData.lasting ? Theme.text : Theme.muted
                }

                Note {
                    text: row.modelData.time + (!row.modelData.lasting ? qsTr(", now over") : row.modelData.seen ? qsTr(", acknowledged") : "")
                    font: Theme.caption
                }

                PushButton {
                    objectName: "investigate"
                    Layout.topMargin: Theme.unit
                    implicitHeight: 7 * Theme.unit
                    visible: row.modelData.area !== undefined && row.modelData.area !== null
                    text: qsTr("What happened here?")

                    onClicked: root.areaWanted(row.modelData.area)
                }
            }

            PushButton {
                Layout.alignment: Qt.AlignTop
                Layout.rightMargin: -2 * Theme.unit
                visible: row.modelData.camera >= 0
                text: qsTr("Show the camera")
                glyphOnly: true
                glyph: Icons.camera

                onClicked: root.workspace.selection.camera = row.modelData.camera
            }

            PushButton {
                objectName: "acknowledge"
                Layout.alignment: Qt.AlignTop
                visible: root.live.mayOperate && !row.modelData.seen
                text: qsTr("Acknowledge")
                glyphOnly: true
                glyph: Icons.tick

                onClicked: root.workspace.desk.acknowledge(row.modelData.id)
            }
        }
    }

    RowLayout {
        spacing: 2 * Theme.unit

        PushButton {
            Layout.fillWidth: true
            visible: root.live.alerts.length > root.few
            text: root.allShown ? qsTr("Show fewer") : qsTr("Show all")

            onClicked: root.allShown = !root.allShown
        }

        PushButton {
            objectName: "acknowledgeAll"
            Layout.fillWidth: true
            visible: root.live.mayOperate && root.live.alerts.filter(alert => !alert.seen).length > 1
            text: qsTr("Acknowledge all")

            onClicked: root.workspace.desk.acknowledge(0)
        }
    }
}
