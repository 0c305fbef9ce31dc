pragma ComponentBehavior: Bound

import QtQuick
import QtQuick.Controls.Basic
import QtQuick.Layouts
import Centipede.Console

// What is on its way to the archives: the schedule, and the queue.
Item {
    id: root

    required property ArchiveView archive
    readonly property list<color> tones: [Theme.warning, Theme.accent, Theme.muted]
    readonly property bool busy: gantt.transfers.length > 0

    component Swatch: Rectangle {
        required property int tone

        implicitWidth: 2 * Theme.unit
        implicitHeight: implicitWidth
        radius: tone === ArchiveView.Small ? Theme.unit : 1
        rotation: tone === ArchiveView.Locked ? 45 : 0
        color: root.tones[tone]
    }

    Note {
        objectName: "noTransfers"
        anchors.centerIn: parent
        width: parent.width - 16 * Theme.unit
        visible: !root.busy
        text: root.archive.summary + " " + root.archive.problem
        horizontalAlignment: Text.AlignHCenter
    }

    RowLayout {
        anchors.fill: parent
        anchors.margins: 4 * Theme.unit
        anchors.topMargin: 2 * Theme.unit
        anchors.bottomMargin: 2 * Theme.unit
        visible: root.busy
        spacing: 4 * Theme.unit

        ColumnLayout {
            spacing: Theme.unit

            Copy {
                Layout.fillWidth: true
                text: root.archive.problem || root.archive.summary
                color: root.archive.problem ? Theme.warning : Theme.text
                font: Theme.strong
            }

            Gantt {
                id: gantt

                Layout.fillWidth: true
                Layout.fillHeight: true
                archive: root.archive
                tones: root.tones
            }

            RowLayout {
                Copy {
                    objectName: "transferMethod"
                    Layout.fillWidth: true
                    text: root.archive.method
                    font: Theme.caption
                    color: Theme.muted
                }

                Repeater {
                    model: [qsTr("Locked"), qsTr("Footage"), qsTr("Key frames, alerts")]

                    RowLayout {
                        id: key

                        required property int index
                        required property string modelData

                        Layout.leftMargin: Theme.unit

                        Swatch {
                            tone: key.index
                        }

                        Copy {
                            text: key.modelData
                            font: Theme.caption
                            color: Theme.muted
                        }
                    }
                }
            }
        }

        ListView {
            objectName: "transferQueue"
            Layout.preferredWidth: Math.min(64 * Theme.unit, root.width / 3.5)
            Layout.fillHeight: true
            model: gantt.transfers.length
            boundsBehavior: Flickable.StopAtBounds
            activeFocusOnTab: true
            clip: true
            ScrollBar.vertical: Scroller {}
            Accessible.name: qsTr("Queue")

            delegate: RowLayout {
                id: row

                required property int index
                readonly property var transfer: gantt.transfers[index]

                width: ListView.view.width - 3 * Theme.unit
                height: 5.5 * Theme.unit

                Swatch {
                    Layout.leftMargin: 2
                    tone: row.transfer?.tone ?? 0
                }

                Copy {
                    Layout.fillWidth: true
                    text: row.transfer?.copy ? qsTr("Copy of %1").arg(row.transfer.what) : row.transfer?.what ?? ""
                    font: Theme.caption
                }

                Copy {
                    text: row.transfer?.when ?? ""
                    font: Theme.caption
                    color: Theme.muted
                }
            }
        }
    }
}
