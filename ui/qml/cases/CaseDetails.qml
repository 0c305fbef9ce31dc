pragma ComponentBehavior: Bound

import QtQuick
import QtQuick.Controls.Basic
import QtQuick.Layouts
import Centipede.Console

// The chosen file or folder: a look at it, who has access, and its versions.
Rectangle {
    id: root

    required property CaseCommands commands
    readonly property Cases cases: commands.cases
    readonly property CasePreview preview: cases.preview
    readonly property var entry: cases.browser.chosen
    readonly property list<var> versions: entry.versions ?? []
    readonly property string path: entry.path ?? ""
    // Zero is the latest.
    property int picked: 0
    readonly property var version: versions.find(each => each.number === picked) ?? versions[0]
    readonly property int number: version?.number ?? 0

    function follow(): void {
        preview.show(version ? path : "", number, version?.bytes ?? 0);
    }

    // The old copy goes at once, so that it is never sent or dragged under another's name. The new
    // one is fetched only when path and version have both settled.
    function change(): void {
        preview.show("", 0, 0);
        Qt.callLater(follow);
    }

    color: Theme.surface

    onPathChanged: {
        picked = 0;
        change();
    }
    onNumberChanged: change()
    onEntryChanged: Qt.callLater(follow)

    // Holders that were out of reach are back.
    Connections {
        target: root.cases.summary

        function onRecovered(): void {
            if (root.preview.job.error !== "" && root.path !== "") {
                root.preview.fetch();
            }
        }
    }

    Note {
        anchors.centerIn: parent
        width: root.width - 16 * Theme.unit
        visible: root.path === ""
        horizontalAlignment: Text.AlignHCenter
        text: qsTr("Choose a file to preview it, share it, or drag a copy out.")
    }

    ScrollPanel {
        anchors.fill: parent
        visible: root.path !== ""
        inset: 4 * Theme.unit

        Note {
            objectName: "caseName"
            text: root.entry.name ?? ""
            font: Theme.title
            color: Theme.text
            maximumLineCount: 2
            elide: Text.ElideRight
        }

        CasePicture {
            Layout.fillWidth: true
            Layout.preferredHeight: Math.round(root.preview.kind === CasePreview.Kind.Text ? Math.max(width * 9 / 16, root.height / 2.5) : width * 9 / 16) + (root.preview.kind === CasePreview.Kind.Video ? Theme.controlHeight : 0)
            visible: root.versions.length > 0
            preview: root.preview

            onUnopened: root.commands.workspace.session.noticed(qsTr("No PDF viewer was found. Save the file instead."), true)
        }

        RowLayout {
            Layout.fillHeight: false
            spacing: 2 * Theme.unit

            PushButton {
                objectName: "openCase"
                visible: root.entry.folder ?? false
                text: qsTr("Open")
                glyph: Icons.folder

                onClicked: root.cases.browser.openFolder(root.path)
            }

            PushButton {
                objectName: "saveCaseFile"
                text: qsTr("Save…")
                glyph: Icons.save

                onClicked: root.commands.askToSave(root.entry, root.number)
            }

            PushButton {
                objectName: "sendCaseFile"
                visible: root.versions.length > 0
                enabled: root.preview.file.toString() !== ""
                text: qsTr("Send…")
                glyph: Icons.letter

                onClicked: {
                    root.preview.handOut();
                    root.commands.writeTo("", root.preview.file);
                }
            }

            PushButton {
                objectName: "caseAccess"
                enabled: root.entry.managed ?? false
                text: qsTr("Access…")
                glyph: Icons.lock

                onClicked: root.commands.askForAccess(root.entry)
            }

            Item {
                Layout.fillWidth: true
            }

            PushButton {
                objectName: "removeCaseFile"
                enabled: root.entry.managed ?? false
                text: qsTr("Remove…")
                glyphOnly: true
                glyph: Icons.bin

                onClicked: root.commands.askToRemove(root.entry, 0)
            }
        }

        Note {
            objectName: "accessText"
            text: root.entry.access ?? ""
        }

        Copy {
            visible: root.versions.length > 0
            text: qsTr("Versions")
            font: Theme.strong
        }

        ColumnLayout {
            Layout.fillHeight: false
            Layout.topMargin: -2 * Theme.unit
            spacing: 0

            Repeater {
                model: root.versions

                AbstractButton {
                    id: line

                    required property var modelData
                    readonly property bool current: modelData.number === root.number

                    objectName: "version" + modelData.number
                    Layout.fillWidth: true
                    implicitHeight: 12 * Theme.unit
                    leftPadding: 2 * Theme.unit
                    focusPolicy: Qt.StrongFocus
                    Accessible.name: qsTr("Version %1").arg(modelData.number)

                    contentItem: RowLayout {
                        spacing: 3 * Theme.unit

                        Copy {
                            text: qsTr("v%1").arg(line.modelData.number)
                            font: Theme.strong
                            color: line.current ? Theme.accent : Theme.text
                        }

                        ColumnLayout {
                            Layout.fillHeight: false
                            spacing: 0

                            Copy {
                                Layout.fillWidth: true
                                text: qsTr("%1, by %2").arg(line.modelData.time).arg(line.modelData.by)
                            }

                            Copy {
                                text: line.modelData.size + " · " + line.modelData.importance
                                font: Theme.caption
                                color: Theme.muted
                            }
                        }

                        PushButton {
                            objectName: "removeVersion" + line.modelData.number
                            visible: line.current && root.versions.length > 1 && (root.entry.managed ?? false)
                            text: qsTr("Remove this version…")
                            glyphOnly: true
                            glyph: Icons.bin

                            onClicked: root.commands.askToRemove(root.entry, line.modelData.number)
                        }
                    }
                    background: Rectangle {
                        radius: Theme.radius
                        color: line.current ? Theme.raised : "transparent"

                        FocusRing {
                            visible: line.visualFocus
                        }
                    }

                    onClicked: root.picked = modelData.number
                }
            }
        }
    }
}
