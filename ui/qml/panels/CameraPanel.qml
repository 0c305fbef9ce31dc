pragma ComponentBehavior: Bound

import QtQuick
import QtQuick.Controls.Basic
import QtQuick.Layouts
import Centipede.Console
import Centipede.Maps

// The inspector for the selected camera.
Flickable {
    id: root

    required property Workspace workspace
    required property Commands commands
    property int inset
    readonly property Selection selection: workspace.selection
    readonly property Player player: workspace.player
    readonly property int spare: selection.holdersLeft - selection.holdersNeeded

    function reveal(section: Item): void {
        const bottom = section.mapToItem(contentItem, 0, section.height).y;
        contentY = Math.max(contentY, bottom - height);
    }

    contentHeight: column.implicitHeight + 2 * inset
    clip: true
    boundsBehavior: Flickable.StopAtBounds
    ScrollBar.vertical: Scroller {}

    Connections {
        target: root.selection

        function onCameraChanged(): void {
            root.contentY = 0;
        }
    }

    ColumnLayout {
        id: column

        x: root.inset
        y: root.inset
        width: root.width - 2 * root.inset
        spacing: 3 * Theme.unit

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
            player: root.player
            commands: root.commands
        }

        Note {
            objectName: "provenance"
            // It keeps its room while loading, so that the controls below it stay put.
            visible: root.player.mode !== Player.Mode.Failed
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

        FigureRow {
            Figure {
                value: qsTr("%1 of %2").arg(root.selection.holdersLeft).arg(root.selection.holders.length)
                meaning: qsTr("holders in reach; any %1 rebuild its footage").arg(root.selection.holdersNeeded)
                tone: root.spare < 0 ? Theme.dangerText : root.spare === 0 ? Theme.warning : Theme.text
            }

            Figure {
                value: root.selection.safeRadiusText || qsTr("None")
                meaning: qsTr("its safe radius, with the holders in reach")
                tone: root.spare < 0 ? Theme.dangerText : Theme.text
            }
        }

        ColumnLayout {
            spacing: 0

            LinkSettings {
                id: link

                objectName: "link"
                visible: !root.selection.destroyed
                selection: root.selection

                onUnfolded: Qt.callLater(root.reveal, link)
            }

            Note {
                Layout.bottomMargin: 3 * Theme.unit
                visible: text !== "" && root.selection.holdersLeft === root.selection.holders.length
                text: root.selection.problem
                color: Theme.warning
            }

            Section {
                title: qsTr("Holders")
                open: true

                ColumnLayout {
                    spacing: 0

                    Repeater {
                        model: root.selection.holders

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
            }

            Section {
                id: advanced

                title: qsTr("Advanced")

                onUnfolded: Qt.callLater(root.reveal, advanced)

                Repeater {
                    model: root.selection.details

                    RowLayout {
                        id: detail

                        required property var modelData

                        Copy {
                            text: detail.modelData.name
                            color: Theme.muted
                        }

                        Copy {
                            Layout.fillWidth: true
                            text: detail.modelData.value
                            horizontalAlignment: Text.AlignRight
                        }
                    }
                }
            }
        }
    }
}
