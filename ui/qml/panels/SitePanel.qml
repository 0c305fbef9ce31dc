import QtQuick
import QtQuick.Layouts
import Centipede.Console

// The inspector for finding a camera: how well the site is protected, and its cameras.
ColumnLayout {
    id: root

    required property Workspace workspace
    required property Commands commands

    function focusSearch(): void {
        search.forceActiveFocus();
        search.selectAll();
    }

    spacing: 3 * Theme.unit

    Note {
        text: root.workspace.session.name
        font: Theme.title
        color: Theme.text
        lineHeight: 1
        maximumLineCount: 2
    }

    Note {
        text: qsTr("Each camera sends its footage, encrypted and in pieces, to holders far away. Click one to see where.")
    }

    FigureRow {
        Figure {
            value: root.workspace.cameras.safeRadiusText || qsTr("None")
            meaning: qsTr("safe radius, wherever an attack strikes")
        }

        Figure {
            value: root.workspace.cameras.protectionText || qsTr("None")
            meaning: qsTr("of a camera’s holders may be lost")
        }
    }

    PushButton {
        objectName: "showTable"
        Layout.fillWidth: true
        action: root.commands.plan.showCameraTable
        glyph: Icons.table
    }

    SearchEntry {
        id: search

        objectName: "search"
        Layout.fillWidth: true
        placeholderText: qsTr("Find a camera")

        Keys.onDownPressed: list.forceActiveFocus()
        onAccepted: (list.itemAtIndex(0) as CameraRow)?.clicked()
    }

    CameraList {
        id: list

        objectName: "cameraList"
        Layout.fillWidth: true
        Layout.fillHeight: true
        workspace: root.workspace
        search: search.text

        onPicked: camera => root.workspace.selection.camera = camera
    }
}
