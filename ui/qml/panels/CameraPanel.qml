pragma ComponentBehavior: Bound

import QtQuick
import QtQuick.Layouts
import Centipede.Console
import Centipede.Maps

// The inspector for the selected camera.
ScrollPanel {
    id: root

    required property Workspace workspace
    required property Commands commands
    readonly property Selection selection: workspace.selection
    readonly property Player player: workspace.player
    readonly property int spare: selection.holdersSpare
    readonly property bool planned: workspace.session.planned

    component Others: ColumnLayout {
        id: others

        required property list<var> cameras

        spacing: 0

        Repeater {
            model: others.visible ? others.cameras : []

            CameraRow {
                required property var modelData

                Layout.fillWidth: true
                marker: modelData.marker
                label: modelData.label
                aside: modelData.distance

                onClicked: root.selection.camera = modelData.camera
            }
        }
    }

    Connections {
        target: root.selection

        function onCameraChanged(): void {
            root.contentY = 0;
        }
    }

    RowLayout {
        ColumnLayout {
            spacing: Theme.unit / 2

            Note {
                objectName: "cameraName"
                text: root.selection.label
                font: Theme.title
                color: Theme.text
                lineHeight: 1
            }

            RowLayout {
                spacing: Theme.unit

                MarkerIcon {
                    Layout.leftMargin: -3
                    marker: root.selection.marker
                    colours: Theme.map
                }

                Copy {
                    objectName: "cameraStatus"
                    Layout.fillWidth: true
                    text: root.selection.status
                    color: root.selection.marker >= Marker.Lost ? Theme.dangerText : Theme.muted
                }
            }
        }

        PushButton {
            objectName: "closeCamera"
            Layout.alignment: Qt.AlignTop
            text: qsTr("Close (Esc)")
            glyphOnly: true
            glyph: Icons.close

            onClicked: root.selection.camera = -1
        }
    }

    VideoPane {
        id: pane

        Layout.bottomMargin: -Theme.unit
        visible: root.commands.filming
        player: root.player
        commands: root.commands
    }

    Note {
        objectName: "provenance"
        // It keeps its room while loading, so that the controls below it stay put.
        visible: pane.visible && root.player.mode !== Player.Mode.Failed
        opacity: pane.playable ? 1 : 0
        color: root.selection.destroyed ? Theme.text : Theme.muted
        text: {
            const rebuilt = qsTr("Rebuilt from its holders, and verified.");
            const seconds = Math.ceil(root.player.unsavedSeconds * 100) / 100;
            return seconds < 0 ? rebuilt : rebuilt + " " + qsTr("The last frame is from %L1\u00a0s before it was hit.").arg(seconds);
        }
    }

    Note {
        visible: pane.playable && root.player.badShards > 0
        text: qsTr("Corrupt shards read around: %1.").arg(root.player.badShards)
        color: Theme.warning
    }

    RowLayout {
        visible: pane.visible
        spacing: 2 * Theme.unit

        PushButton {
            objectName: "openTimeline"
            Layout.fillWidth: true
            text: qsTr("Timeline")
            glyph: Icons.film

            onClicked: root.commands.footage.watch(root.selection.camera)
        }

        PushButton {
            objectName: "exportCamera"
            Layout.fillWidth: true
            action: root.commands.evidence.exportFootage
            text: qsTr("Export…")
            glyph: Icons.seal
        }

        PushButton {
            objectName: "lockFootage"
            Layout.fillWidth: true
            visible: enabled
            action: root.commands.live.lock
            text: qsTr("Lock…")
            glyph: Icons.lock
        }
    }

    FigureRow {
        visible: !root.selection.storageOnly

        Figure {
            value: root.planned ? qsTr("%1 of %2").arg(root.selection.holdersLeft).arg(root.selection.holders.length) : "…"
            meaning: !root.selection.grouped ? qsTr("holders in reach; any %1 rebuild its footage").arg(root.planned ? root.selection.holdersNeeded : "…") : root.spare < 0 ? qsTr("holders in reach, which cannot rebuild it") : qsTr("holders in reach; it can spare %1 more").arg(root.spare)
            tone: root.spare < 0 ? Theme.dangerText : root.spare === 0 ? Theme.warning : Theme.text
        }

        Figure {
            value: root.selection.safeRadiusText || (root.planned ? qsTr("None") : "…")
            meaning: qsTr("its safe radius, with the holders in reach")
            tone: root.spare < 0 ? Theme.dangerText : Theme.text
        }
    }

    ColumnLayout {
        spacing: 0

        LinkSettings {
            id: link

            objectName: "link"
            visible: root.commands.running && !root.selection.destroyed && !root.workspace.live.active
            selection: root.selection

            onUnfolded: Qt.callLater(root.reveal, link)
        }

        Note {
            Layout.bottomMargin: 3 * Theme.unit
            visible: text !== "" && (root.selection.marker === Marker.Silent || root.selection.holdersLeft === root.selection.holders.length)
            text: root.selection.problem
            color: Theme.warning
        }

        LiveCamera {
            visible: root.workspace.live.active
            commands: root.commands.live
        }

        Protection {
            id: protection

            objectName: "protection"
            visible: root.commands.running && !root.selection.storageOnly && !root.commands.drilling
            workspace: root.workspace

            onUnfolded: Qt.callLater(root.reveal, protection)
        }

        CameraFields {
            visible: root.commands.planning && !root.commands.drilling
            workspace: root.workspace
            commands: root.commands
        }

        Section {
            visible: root.selection.holders.length > 0
            title: qsTr("Holders")
            open: true

            Others {
                cameras: root.selection.holders
            }
        }

        Section {
            id: owners

            objectName: "owners"
            visible: root.selection.ownerCount > 0
            title: root.selection.ownerCount === 1 ? qsTr("Holds for 1 camera") : qsTr("Holds for %L1 cameras").arg(root.selection.ownerCount)

            onUnfolded: Qt.callLater(root.reveal, owners)

            Others {
                cameras: root.selection.owners
            }
        }

        Section {
            id: capacity

            visible: root.planned
            title: qsTr("Capacity")

            onUnfolded: Qt.callLater(root.reveal, capacity)

            Facts {
                facts: root.selection.capacity
            }
        }

        Section {
            id: advanced

            visible: root.commands.running
            title: qsTr("Advanced")

            onUnfolded: Qt.callLater(root.reveal, advanced)

            Facts {
                facts: root.selection.details
            }
        }
    }
}
