import QtQuick
import QtQuick.Controls.Basic
import Centipede.Console

// What to draw under the cameras.
PlainMenu {
    id: root

    required property PlanCommands commands
    readonly property int kind: commands.workspace.baseMaps.kind

    title: qsTr("Base map")

    MenuEntry {
        objectName: "ownMap"
        action: root.commands.useOwnMap
        ticked: root.kind === BaseMaps.Kind.Own
    }
    MenuEntry {
        objectName: "mapFile"
        action: root.commands.useMapFile
        ticked: root.kind === BaseMaps.Kind.File
    }
    MenuEntry {
        objectName: "tileFolder"
        action: root.commands.useTileFolder
        ticked: root.kind === BaseMaps.Kind.Folder
    }
    MenuSeparator {}
    MenuEntry {
        objectName: "tileServer"
        action: root.commands.useTileServer
        ticked: root.kind === BaseMaps.Kind.Server
    }
    MenuEntry {
        objectName: "openStreetMap"
        action: root.commands.useOpenStreetMap
        ticked: root.kind === BaseMaps.Kind.OpenStreetMap
    }
}
