import QtQuick
import QtQuick.Layouts
import Centipede.Console

// What the selected camera of a live site reports, and what can be done to it.
Section {
    id: root

    required property LiveCommands commands

    title: qsTr("Device")
    open: true

    Note {
        objectName: "unfit"
        visible: text !== ""
        text: root.commands.live.camera.unfit ?? ""
        color: Theme.warning
    }

    Note {
        objectName: "detour"
        visible: text !== ""
        text: root.commands.live.camera.detour ?? ""
        color: Theme.warning
    }

    Facts {
        visible: facts.length > 0
        facts: root.commands.live.camera.facts ?? []
    }

    Tick {
        objectName: "archiveAll"
        visible: root.commands.workspace.archive.archives.length > 0 && !root.commands.selection.storageOnly
        enabled: root.commands.live.mayAdminister
        text: qsTr("Send all its footage to the archives")
        checked: root.commands.workspace.archive.chosen
        nextCheckState: () => checkState

        onClicked: root.commands.desk.archiveAllOf(root.commands.live.camera.id, !checked)
    }

    Tick {
        objectName: "mayReplicate"
        visible: root.commands.live.mayAdminister && !root.commands.live.camera.retired
        text: qsTr("May run a replica of the catalog")
        checked: root.commands.workspace.catalog.eligible
        nextCheckState: () => checkState

        onClicked: root.commands.desk.allowReplica(root.commands.live.camera.id, !checked)
    }

    GridLayout {
        visible: root.commands.live.mayAdminister
        columns: 3
        uniformCellWidths: true
        rowSpacing: 2 * Theme.unit
        columnSpacing: rowSpacing

        PushButton {
            Layout.fillWidth: true
            action: root.commands.move
        }

        PushButton {
            objectName: "retireCamera"
            Layout.fillWidth: true
            action: root.commands.retire
        }

        PushButton {
            objectName: "revokeCamera"
            Layout.fillWidth: true
            action: root.commands.revoke
        }
    }
}
