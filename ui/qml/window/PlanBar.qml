import QtQuick
import QtQuick.Layouts
import Centipede.Console

// Floats over the map of a plan: its progress, and the tools that change it.
Card {
    id: root

    required property Workspace workspace
    required property Commands commands
    readonly property Job job: workspace.editor.job
    readonly property bool stalled: commands.planning && !workspace.session.planned && !job.busy
    readonly property bool resting: commands.planning && !commands.plan.adding && !job.busy

    function describe(): string {
        if (!commands.planning) {
            return qsTr("A running site keeps its cameras and schedule");
        }
        if (commands.plan.adding) {
            return qsTr("Click the map where the camera stands");
        }
        if (stalled) {
            return job.error === "" ? qsTr("Planning was cancelled") : qsTr("No schedule is possible");
        }
        return commands.cameraSelected ? qsTr("Drag the camera to move it") : "";
    }

    implicitWidth: row.implicitWidth + 4 * Theme.unit
    implicitHeight: Theme.controlHeight + 4 * Theme.unit

    RowLayout {
        id: row

        anchors.fill: parent
        anchors.leftMargin: 2 * Theme.unit
        anchors.rightMargin: 2 * Theme.unit
        spacing: 2 * Theme.unit

        JobProgress {
            Layout.preferredWidth: 80 * Theme.unit
            Layout.leftMargin: 2 * Theme.unit
            job: root.job
        }

        Copy {
            objectName: "planHint"
            Layout.fillWidth: true
            Layout.leftMargin: 2 * Theme.unit
            Layout.rightMargin: 2 * Theme.unit
            visible: !root.job.busy && text !== ""
            text: root.describe()
            color: root.stalled && root.job.error !== "" ? Theme.dangerText : Theme.text
        }

        PushButton {
            visible: root.resting && root.stalled && root.job.error === ""
            text: qsTr("Resume")
            primary: true

            onClicked: root.workspace.editor.resume()
        }

        PushButton {
            objectName: "editAsPlan"
            visible: !root.commands.planning
            action: root.commands.plan.editAsPlan
        }

        PushButton {
            visible: root.commands.plan.adding
            text: qsTr("Cancel")

            onClicked: root.commands.plan.adding = false
        }

        PushButton {
            objectName: "addCamera"
            visible: root.resting
            action: root.commands.plan.addCamera
            glyph: Icons.plus
        }

        PushButton {
            objectName: "undo"
            visible: root.commands.planning && !root.commands.plan.adding
            action: root.commands.plan.undo
            glyphOnly: true
            glyph: Icons.undo
        }

        PushButton {
            objectName: "redo"
            visible: root.resting
            action: root.commands.plan.redo
            glyphOnly: true
            glyph: Icons.redo
        }

        PushButton {
            objectName: "emulatePlan"
            visible: root.resting && enabled
            action: root.commands.plan.emulate
            glyph: Icons.play
        }
    }
}
