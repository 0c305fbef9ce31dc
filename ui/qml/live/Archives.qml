pragma ComponentBehavior: Bound

import QtQuick
import QtQuick.Layouts
import Centipede.Console

// A live site's archives, and what goes to them.
Section {
    id: root

    required property LiveCommands commands
    readonly property ArchiveView archive: commands.workspace.archive
    readonly property bool mayChange: commands.live.mayAdminister

    component Amount: Setting {
        required property string key

        objectName: "archive-" + key
        value: root.archive.settings[key] ?? ""

        onOffered: text => root.commands.desk.setArchiving(key, text)
    }

    component Sent: Tick {
        required property string key

        objectName: "archive-" + key
        checked: root.archive.settings[key] === "yes"
        nextCheckState: () => checkState

        onClicked: root.commands.desk.setArchiving(key, checked ? "no" : "yes")
    }

    objectName: "archives"
    title: qsTr("Off-site archives")

    Note {
        objectName: "archiveSummary"
        text: root.archive.summary
    }

    Note {
        visible: text !== ""
        text: root.archive.problem
        color: Theme.warning
    }

    Repeater {
        model: root.open ? root.archive.archives : []

        Member {}
    }

    RowLayout {
        spacing: 2 * Theme.unit

        PushButton {
            objectName: "addArchive"
            Layout.fillWidth: true
            visible: enabled
            action: root.commands.addArchive
        }

        PushButton {
            objectName: "showTransfers"
            Layout.fillWidth: true
            visible: root.archive.archives.length > 0
            text: qsTr("Transfers")

            onClicked: root.commands.transfersWanted()
        }
    }

    ColumnLayout {
        visible: root.archive.archives.length > 0
        enabled: root.mayChange
        spacing: 2 * Theme.unit

        Sent {
            key: "locked"
            text: qsTr("Send locked footage")
        }

        Sent {
            key: "alerts"
            text: qsTr("Send alerts")
        }

        Amount {
            key: "key-frame-minutes"
            name: qsTr("Key frame, min")
        }

        Amount {
            key: "copies"
            name: qsTr("Copies")
        }

        Amount {
            key: "budget-mbit"
            name: qsTr("Budget, Mbit/s")
        }

        Amount {
            key: "keep-days"
            name: qsTr("Days to keep")
        }

        RowLayout {
            Copy {
                Layout.preferredWidth: 26 * Theme.unit
                text: qsTr("Ordering")
                color: Theme.muted
            }

            Picker {
                objectName: "archive-ordering"
                Layout.fillWidth: true
                firstIsNone: false
                model: root.archive.orderings
                currentIndex: root.archive.orderings.indexOf(root.archive.settings.ordering ?? "")
                Accessible.name: qsTr("Ordering")

                onActivated: root.commands.desk.setArchiving("ordering", currentText)
            }
        }

        Note {
            text: qsTr("Each camera sends a key frame that often, or none with 0. To send all of its footage, select it and tick that under Device.")
            font: Theme.caption
        }
    }
}
