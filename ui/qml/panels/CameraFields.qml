pragma ComponentBehavior: Bound

import QtQuick
import QtQuick.Layouts
import Centipede.Console

// The selected camera of a plan, to type over.
Section {
    id: root

    required property Workspace workspace
    required property Commands commands
    readonly property Selection selection: workspace.selection
    readonly property list<string> priorities: ["routine", "important", "critical"]

    component Field: Setting {
        id: field

        required property string key

        objectName: key + "Field"
        value: root.selection.fields[key] ?? ""
        fallback: root.workspace.figures.assumed[key] ? qsTr("%1, assumed").arg(root.workspace.figures.assumed[key]) : qsTr("None")

        onOffered: text => problem = root.set(key, text)

        Connections {
            target: root.selection

            function onCameraChanged(): void {
                field.revert();
            }
        }
    }

    function set(key: string, text: string): string {
        return workspace.editor.setField(selection.camera, key, text);
    }

    title: qsTr("Details")
    open: true

    Field {
        key: "name"
        name: qsTr("Name")
    }

    Field {
        key: "id"
        name: qsTr("Id")
    }

    Field {
        key: "position"
        name: qsTr("Position")
    }

    Field {
        key: "storage"
        name: qsTr("Storage")
    }

    Field {
        visible: !root.selection.storageOnly
        key: "bitrate"
        name: qsTr("Bitrate")
    }

    Field {
        key: "link-rate"
        name: qsTr("Link rate")
    }

    Field {
        key: "battery"
        name: qsTr("Battery time")
    }

    Field {
        visible: !root.selection.storageOnly
        key: "stream"
        name: qsTr("Stream address")
    }

    Field {
        key: "circle"
        name: qsTr("Delay circle")
    }

    Field {
        visible: !root.selection.storageOnly
        key: "erasure-code"
        name: qsTr("Its own code")
        fallback: qsTr("The site’s")
    }

    Choice {
        objectName: "priority"
        visible: !root.selection.storageOnly
        name: qsTr("Priority")
        labels: [qsTr("Routine"), qsTr("Important"), qsTr("Critical")]
        current: root.priorities.indexOf(root.selection.fields.priority)

        onChosen: index => root.set("priority", root.priorities[index])
    }

    Choice {
        objectName: "role"
        name: qsTr("Role")
        labels: [qsTr("Camera"), qsTr("Only stores")]
        current: root.selection.storageOnly ? 1 : 0

        onChosen: index => root.set("role", index === 1 ? "storage" : "camera")
    }

    PushButton {
        objectName: "removeCamera"
        Layout.fillWidth: true
        Layout.topMargin: Theme.unit
        action: root.commands.plan.removeCamera
        glyph: Icons.bin
    }
}
