import QtQuick
import Centipede.Console

// Shows the selected camera or, with none, the present task.
Rectangle {
    id: root

    required property Workspace workspace
    required property Commands commands
    required property Safety safety
    readonly property bool cameraSelected: workspace.selection.camera >= 0
    readonly property int inset: 4 * Theme.unit

    function focusSearch(): void {
        site.focusSearch();
    }

    color: Theme.surface

    SitePanel {
        id: site

        anchors.fill: parent
        anchors.margins: root.inset
        anchors.bottomMargin: 0
        visible: !root.cameraSelected && root.commands.task === Commands.Task.Cameras
        workspace: root.workspace
        commands: root.commands
    }

    OverviewPanel {
        objectName: "overviewPanel"
        anchors.fill: parent
        visible: !root.cameraSelected && root.commands.task === Commands.Task.Overview
        inset: root.inset
        workspace: root.workspace
        commands: root.commands
        safety: root.safety
    }

    FootagePanel {
        anchors.fill: site
        visible: !root.cameraSelected && root.commands.footage.current
        workspace: root.workspace
        commands: root.commands
    }

    DrillPanel {
        anchors.fill: site
        visible: !root.cameraSelected && root.commands.drilling
        workspace: root.workspace
        commands: root.commands
    }

    PlanPanel {
        anchors.fill: parent
        visible: !root.cameraSelected && root.commands.task === Commands.Task.Plan
        inset: root.inset
        workspace: root.workspace
        commands: root.commands
    }

    LivePanel {
        anchors.fill: parent
        visible: !root.cameraSelected && root.commands.task === Commands.Task.Site
        inset: root.inset
        workspace: root.workspace
        commands: root.commands.live
    }

    CameraPanel {
        objectName: "cameraPanel"
        anchors.fill: parent
        visible: root.cameraSelected
        inset: root.inset
        workspace: root.workspace
        commands: root.commands
    }
}
