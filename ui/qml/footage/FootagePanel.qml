pragma ComponentBehavior: Bound

import QtQuick
import QtQuick.Layouts
import Centipede.Console

// The inspector for finding footage: the cameras to choose from, or the holders that are serving.
ColumnLayout {
    id: root

    required property Workspace workspace
    required property Commands commands
    readonly property FootageCommands footage: commands.footage
    readonly property Review review: workspace.review
    property bool holdersWanted: false
    readonly property bool holdersShown: holdersWanted && footage.loaded
    readonly property bool areaShown: workspace.incident.placed || footage.drawing

    spacing: 3 * Theme.unit

    Connections {
        target: root.workspace.incident

        function onAreaChanged(): void {
            root.holdersWanted = false;
        }
    }

    RowLayout {
        Layout.fillHeight: false
        Layout.topMargin: -1.5 * Theme.unit
        Layout.rightMargin: -3 * Theme.unit
        spacing: 0

        Copy {
            Layout.fillWidth: true
            text: qsTr("Footage")
            font: Theme.title
        }

        Tab {
            objectName: "camerasTab"
            text: qsTr("Cameras")
            current: !root.holdersShown

            onClicked: root.holdersWanted = false
        }

        Tab {
            objectName: "holdersTab"
            text: qsTr("Holders")
            current: root.holdersShown
            enabled: root.footage.loaded

            onClicked: root.holdersWanted = true
        }
    }

    IncidentPanel {
        visible: !root.holdersShown && root.areaShown
        commands: root.commands
    }

    ColumnLayout {
        visible: !root.holdersShown && !root.areaShown
        spacing: root.spacing

        PushButton {
            objectName: "whatHappened"
            Layout.fillWidth: true
            action: root.footage.askWhatHappened
            glyph: Icons.target
            primary: !root.footage.loaded
        }

        SearchEntry {
            id: search

            objectName: "footageSearch"
            Layout.fillWidth: true
            placeholderText: qsTr("Find up to four cameras to play")

            Keys.onDownPressed: list.forceActiveFocus()
            onAccepted: (list.itemAtIndex(0) as CameraRow)?.clicked()
        }

        CameraList {
            id: list

            objectName: "footageCameras"
            Layout.fillWidth: true
            Layout.fillHeight: true
            workspace: root.workspace
            search: search.text
            ticked: root.review.cameras

            onPicked: camera => ticked.includes(camera) ? root.review.remove(camera) : root.footage.watch(camera)
        }
    }

    ScrollPanel {
        Layout.fillWidth: true
        Layout.fillHeight: true
        visible: root.holdersShown

        Note {
            text: qsTr("The video is rebuilt from these holders’ shards as it plays, and verified. None of it is written to this disk.")
        }

        Repeater {
            model: root.holdersShown ? root.review.feeds : []

            Section {
                id: section

                required property int index
                required property Feed modelData

                Layout.bottomMargin: -3 * Theme.unit
                title: qsTr("%1: %2 serving").arg(modelData.label).arg(modelData.holders.filter(holder => holder.serving).length)
                open: true

                Repeater {
                    model: section.modelData.holders

                    RowLayout {
                        id: holder

                        required property var modelData
                        readonly property color tone: modelData.bad ? Theme.warning : modelData.serving ? Theme.good : Theme.muted

                        objectName: modelData.serving ? "servingHolder" : ""
                        Layout.rightMargin: 3 * Theme.unit

                        Copy {
                            Layout.fillWidth: true
                            text: holder.modelData.label
                            color: holder.modelData.serving ? Theme.text : Theme.muted
                        }

                        Pill {
                            text: holder.modelData.text
                            tone: holder.tone
                        }
                    }
                }
            }
        }
    }
}
