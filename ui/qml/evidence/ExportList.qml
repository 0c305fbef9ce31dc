pragma ComponentBehavior: Bound

import QtQuick
import QtQuick.Layouts
import Centipede.Console

// The queue of exports, and the fingerprint that they are checked against.
ScrollPanel {
    id: root

    required property Workspace workspace
    required property Commands commands

    RowLayout {
        spacing: 4 * Theme.unit

        Note {
            text: root.workspace.exports.exports.length === 0 ? qsTr("Nothing has been exported since the console opened. Choose cameras under Footage, mark a range, and export it.") : qsTr("Exports run one at a time. One that fails or is cancelled leaves nothing behind.")
        }

        PushButton {
            visible: enabled
            action: root.commands.showFootage
            text: qsTr("Find footage")
            glyph: Icons.film
            primary: root.workspace.exports.exports.length === 0
        }
    }

    Repeater {
        model: root.workspace.exports.exports

        Card {
            id: entry

            required property int index
            required property QueuedExport modelData
            readonly property bool unfinished: modelData.state <= QueuedExport.State.Running
            readonly property bool written: modelData.state === QueuedExport.State.Done || modelData.state === QueuedExport.State.DoneWithGaps

            Layout.fillWidth: true
            implicitHeight: row.implicitHeight + 6 * Theme.unit
            floating: false

            RowLayout {
                id: row

                x: 4 * Theme.unit
                y: 3 * Theme.unit
                width: entry.width - 2 * x
                spacing: 2 * Theme.unit

                Glyph {
                    Layout.rightMargin: Theme.unit
                    size: 6 * Theme.unit
                    path: entry.modelData.state === QueuedExport.State.Failed ? Icons.alert : entry.modelData.state === QueuedExport.State.Cancelled ? Icons.close : Icons.seal
                    colour: [Theme.muted, Theme.accent, Theme.good, Theme.warning, Theme.dangerText, Theme.muted][entry.modelData.state]
                }

                ColumnLayout {
                    spacing: Theme.unit

                    Copy {
                        Layout.fillWidth: true
                        text: entry.modelData.title
                        font: Theme.strong
                    }

                    Note {
                        objectName: "exportText" + entry.index
                        text: entry.modelData.text
                        color: entry.modelData.state === QueuedExport.State.Failed ? Theme.dangerText : Theme.muted
                    }

                    Meter {
                        Layout.fillWidth: true
                        visible: entry.unfinished
                        value: entry.modelData.progress
                        Accessible.role: Accessible.ProgressBar
                    }

                    Copy {
                        Layout.fillWidth: true
                        visible: entry.written
                        text: entry.modelData.path
                        font: Theme.caption
                        color: Theme.muted
                        elide: Text.ElideMiddle
                    }
                }

                PushButton {
                    objectName: "cancelExport" + entry.index
                    visible: entry.unfinished
                    text: qsTr("Cancel")

                    onClicked: entry.modelData.cancel()
                }

                PushButton {
                    objectName: "verifyExport" + entry.index
                    visible: entry.written
                    text: qsTr("Verify")

                    onClicked: root.workspace.verifier.verify(entry.modelData.folder)
                }

                PushButton {
                    objectName: "addExportToCase" + entry.index
                    visible: entry.written && root.commands.running
                    text: qsTr("Add to case…")

                    onClicked: root.commands.cases.askToAdd(entry.modelData.folder)
                }

                PushButton {
                    visible: entry.written
                    text: qsTr("Open the folder")
                    glyphOnly: true
                    glyph: Icons.folder

                    onClicked: Qt.openUrlExternally(entry.modelData.folder)
                }
            }
        }
    }

    ColumnLayout {
        Layout.topMargin: 4 * Theme.unit
        visible: root.commands.running
        spacing: 1.5 * Theme.unit

        Copy {
            text: qsTr("This site’s fingerprint")
            font: Theme.strong
        }

        Fingerprint {
            objectName: "ownFingerprint"
            text: root.workspace.session.fingerprint
        }

        Note {
            text: qsTr("Give it to whoever receives an export, by another route than the export itself. It is how they know that the footage is from this site.")
        }
    }
}
