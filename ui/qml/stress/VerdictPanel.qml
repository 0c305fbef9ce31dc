pragma ComponentBehavior: Bound

import QtQuick
import QtQuick.Layouts
import Centipede.Console

// A stress test's progress, and then what it measured.
ScrollPanel {
    id: root

    required property StressCommands commands
    readonly property StressRun run: commands.run

    Note {
        text: root.commands.editor.name
        font: Theme.title
        color: Theme.text
        lineHeight: 1
    }

    JobProgress {
        job: root.run.job
    }

    Note {
        visible: root.run.job.busy && root.run.seconds > 0
        text: root.run.loadText === "" ? qsTr("Second %L1.").arg(Math.floor(root.run.seconds)) : qsTr("Second %L1: %2.").arg(Math.floor(root.run.seconds)).arg(root.run.loadText)
    }

    Note {
        visible: root.run.job.busy && text !== ""
        text: root.commands.editor.description
    }

    Banner {
        objectName: "stressTrouble"
        visible: !root.run.job.busy && root.run.verdict === ""
        text: root.run.job.error === "" ? qsTr("The test was stopped") : qsTr("The test could not be run")
        detail: root.run.job.error
        good: false
        tone: root.run.job.error === "" ? Theme.muted : Theme.dangerText
    }

    Banner {
        objectName: "stressVerdict"
        visible: root.run.verdict !== ""
        text: root.run.verdict.split(". ")[0]
        detail: root.run.verdict.split(". ").slice(1).join(". ")
        good: root.run.passed
    }

    Repeater {
        model: root.run.checks

        RowLayout {
            id: check

            required property int index
            required property var modelData

            spacing: 2 * Theme.unit

            Glyph {
                objectName: "checkMark" + check.index
                path: !check.modelData.judged ? Icons.minus : check.modelData.passed ? Icons.tick : Icons.alert
                colour: !check.modelData.judged ? Theme.muted : check.modelData.passed ? Theme.good : Theme.dangerText
            }

            ColumnLayout {
                spacing: 0

                Copy {
                    Layout.fillWidth: true
                    text: check.modelData.title
                }

                Copy {
                    visible: text !== ""
                    text: check.modelData.limit
                    font: Theme.caption
                    color: Theme.muted
                }
            }

            Copy {
                objectName: "check" + check.index
                text: check.modelData.text
                font: Theme.strong
                color: check.modelData.passed ? Theme.text : Theme.dangerText
            }
        }
    }

    RowLayout {
        visible: !root.run.job.busy
        spacing: 2 * Theme.unit

        PushButton {
            objectName: "stressReport"
            Layout.fillWidth: true
            visible: enabled
            action: root.commands.report
            primary: true
        }

        PushButton {
            objectName: "backToScenario"
            Layout.fillWidth: true
            text: qsTr("Back to the scenario")

            onClicked: root.run.dismiss()
        }
    }

    Section {
        objectName: "casualties"
        visible: root.run.casualties.length > 0
        title: qsTr("Lost at each destroyed camera")
        open: true

        Facts {
            facts: root.run.casualties
        }
    }
}
