import QtQuick
import QtQuick.Layouts
import Centipede.Console

// How the selected camera of a running site is protected, and its priority.
Section {
    id: root

    required property Workspace workspace
    readonly property var camera: workspace.live.camera
    readonly property list<string> priorities: ["routine", "important", "critical"]

    title: qsTr("Protection")

    Choice {
        objectName: "livePriority"
        enabled: root.workspace.live.mayRelease
        name: qsTr("Priority")
        labels: [qsTr("Routine"), qsTr("Important"), qsTr("Critical")]
        current: root.camera.priority ?? 0

        onChosen: index => root.workspace.desk.setPriority(root.camera.id, root.priorities[index])
    }

    Setting {
        objectName: "ownCode"
        enabled: root.workspace.live.mayRelease
        name: qsTr("Its own code")
        value: root.camera.ownCode ?? ""
        fallback: qsTr("The site’s")

        onOffered: text => root.workspace.desk.setCode(root.camera.id, text)
    }

    Facts {
        objectName: "protectionFacts"
        Layout.topMargin: Theme.unit
        facts: root.camera.protection ?? []
    }
}
