pragma ComponentBehavior: Bound

import QtQuick
import QtQuick.Controls.Basic
import QtQuick.Layouts
import Centipede.Console

// Who viewed, exported, locked, drilled or changed what.
Item {
    id: root

    required property AuditLog audit
    required property EvidenceCommands evidence

    component Cell: Copy {
        Layout.alignment: Qt.AlignTop
        color: Theme.muted
    }

    ColumnLayout {
        anchors.fill: parent
        anchors.margins: 6 * Theme.unit
        anchors.bottomMargin: 0
        spacing: 3 * Theme.unit

        Banner {
            objectName: "auditVerdict"
            visible: text !== ""
            text: root.audit.job.error || root.audit.verdict
            detail: good ? qsTr("Each entry is signed, and holds the hash of the one before.") : ""
            good: !root.audit.broken && root.audit.job.error === ""
        }

        JobProgress {
            visible: job.busy && root.audit.verdict === ""
            job: root.audit.job
        }

        RowLayout {
            Layout.fillHeight: false
            spacing: 2 * Theme.unit

            SearchEntry {
                objectName: "auditSearch"
                Layout.fillWidth: true
                placeholderText: qsTr("Find a person, a camera, or a deed such as exported")

                onTextEdited: root.audit.search = text
            }

            PushButton {
                visible: !root.audit.job.busy && (root.audit.job.error !== "" || root.audit.verdict === "")
                text: qsTr("Read it again")

                onClicked: root.audit.read()
            }

            PushButton {
                objectName: "saveAudit"
                action: root.evidence.saveAudit
                glyph: Icons.save
            }
        }

        ListView {
            id: list

            objectName: "auditRows"
            Layout.fillWidth: true
            Layout.fillHeight: true
            clip: true
            activeFocusOnTab: true
            boundsBehavior: Flickable.StopAtBounds
            highlightMoveDuration: 0
            spacing: 2.5 * Theme.unit
            topMargin: Theme.unit
            // Qt warns if the model is reset while rows out of view are being made.
            cacheBuffer: 0
            model: root.audit
            ScrollBar.vertical: Scroller {}

            delegate: RowLayout {
                id: row

                required property int index
                required property string number
                required property string time
                required property string who
                required property string deed
                required property string what

                width: list.width - 3 * Theme.unit
                spacing: 3 * Theme.unit

                Cell {
                    Layout.preferredWidth: 12 * Theme.unit
                    text: row.number
                    horizontalAlignment: Text.AlignRight
                }

                Cell {
                    Layout.preferredWidth: 36 * Theme.unit
                    text: row.time
                }

                Cell {
                    Layout.preferredWidth: 28 * Theme.unit
                    text: row.who
                    color: Theme.text
                }

                Item {
                    Layout.alignment: Qt.AlignTop
                    Layout.preferredWidth: 25 * Theme.unit

                    Pill {
                        y: -2
                        text: row.deed
                        tone: row.deed === "viewed" ? Theme.muted : Theme.accent
                    }
                }

                Note {
                    objectName: "auditText" + row.index
                    text: row.what
                    color: Theme.text
                }
            }

            Note {
                width: list.width
                visible: list.count === 0 && root.audit.search !== ""
                horizontalAlignment: Text.AlignHCenter
                text: qsTr("No entry matches.")
            }
        }
    }
}
