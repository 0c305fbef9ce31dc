import QtQuick
import QtQuick.Layouts
import Centipede.Console

// The inspector for the plan: what it guarantees, what it costs, and what would improve it.
ScrollPanel {
    id: root

    required property Workspace workspace
    required property Commands commands
    readonly property PlanFigures figures: workspace.figures
    readonly property PlanEditor editor: workspace.editor
    readonly property Advisor advisor: workspace.advisor
    readonly property bool planned: workspace.session.planned
    readonly property string missing: editor.job.busy ? "…" : qsTr("None")

    Copy {
        text: qsTr("Plan")
        font: Theme.title
    }

    FigureRow {
        Figure {
            objectName: "planRadius"
            value: root.figures.safeRadius || root.missing
            meaning: qsTr("safe radius, wherever an attack strikes")
        }

        Figure {
            objectName: "planDays"
            value: root.figures.days || root.missing
            meaning: qsTr("of footage kept, at least")
        }
    }

    Note {
        objectName: "planError"
        visible: text !== ""
        text: root.editor.job.error
        color: Theme.dangerText
    }

    Note {
        visible: text !== ""
        text: root.figures.warning
        color: Theme.warning
    }

    Note {
        objectName: "planNote"
        // It keeps its room while planning, so that the fields below stay put.
        Layout.minimumHeight: root.editor.job.error === "" ? 14 * Theme.unit : 0
        text: root.planned ? [root.figures.bound, root.editor.movement].join(" ") : ""
        visible: root.editor.job.error === ""
    }

    GridLayout {
        columns: 2
        uniformCellWidths: true
        rowSpacing: 2 * Theme.unit
        columnSpacing: rowSpacing

        PushButton {
            objectName: "showSchedule"
            Layout.fillWidth: true
            action: root.commands.plan.showSchedule
            glyph: Icons.table
        }

        PushButton {
            objectName: "showTrade"
            Layout.fillWidth: true
            action: root.commands.plan.showTrade
            glyph: Icons.chart
        }

        PushButton {
            objectName: "showCodes"
            Layout.fillWidth: true
            action: root.commands.plan.showCodes
            glyph: Icons.table
        }

        PushButton {
            objectName: "showSurvivalCurves"
            Layout.fillWidth: true
            action: root.commands.plan.showSurvival
            glyph: Icons.chart
        }

        PushButton {
            objectName: "suggestNode"
            Layout.columnSpan: 2
            Layout.fillWidth: true
            visible: !root.advisor.nodeJob.busy && !root.advisor.nodePosition.isValid
            action: root.commands.plan.suggestNode
        }
    }

    JobProgress {
        job: root.advisor.nodeJob
    }

    Note {
        objectName: "nodeAdvice"
        visible: text !== ""
        text: root.advisor.nodeJob.error || root.advisor.nodeText
        color: root.advisor.nodeJob.error === "" ? Theme.text : Theme.dangerText
    }

    RowLayout {
        visible: root.advisor.nodePosition.isValid
        spacing: 2 * Theme.unit

        PushButton {
            objectName: "addNode"
            Layout.fillWidth: true
            visible: root.commands.planning
            text: qsTr("Add this node")
            primary: true

            onClicked: root.advisor.addNode()
        }

        PushButton {
            text: qsTr("Dismiss")

            onClicked: root.advisor.dismissNode()
        }
    }

    Tick {
        objectName: "showLoad"
        action: root.commands.plan.showLoad
    }

    Tick {
        objectName: "showCircles"
        action: root.commands.plan.showCircles
    }

    PlanSettings {
        workspace: root.workspace
        commands: root.commands

        onUnfolded: section => Qt.callLater(root.reveal, section)
    }

    VideoChoice {
        visible: root.commands.planning
        session: root.workspace.session
        count: root.workspace.cameras.total
    }

    Note {
        text: root.figures.assumptions
        font: Theme.caption
    }
}
