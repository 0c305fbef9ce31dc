pragma ComponentBehavior: Bound

import QtQuick
import Centipede.Console

// A scenario's steps along its time, with how far a test has got.
Item {
    id: root

    required property ScenarioEditor editor
    required property StressRun run
    required property int chosen
    readonly property real length: Math.max(editor.length * 1.1 + 8, run.seconds)
    readonly property int rows: Math.min(editor.steps.length, run.shown ? 4 : 8)
    readonly property int rowHeight: 5 * Theme.unit

    signal picked(int step)

    implicitHeight: (rows + 1) * rowHeight

    Rectangle {
        y: root.rows * root.rowHeight + 1
        width: root.width
        height: 1
        color: Theme.line
    }

    Repeater {
        id: ticks

        readonly property int step: [5, 10, 30, 60, 300, 600].find(each => root.length / each < 14) ?? 600

        model: Math.ceil(root.length / step)

        Copy {
            required property int index

            x: index * ticks.step / root.length * root.width
            y: root.rows * root.rowHeight + Theme.unit
            visible: x + width < root.width
            text: qsTr("%L1 s").arg(index * ticks.step)
            font: Theme.tag
            color: Theme.muted
        }
    }

    Repeater {
        model: root.editor.steps

        Rectangle {
            id: bar

            required property int index
            required property var modelData
            readonly property bool skipped: root.run.shown && root.run.live && !modelData.harmless

            x: modelData.at / root.length * root.width
            y: index % Math.max(1, root.rows) * root.rowHeight + 2
            width: Math.max(6, modelData.length / root.length * root.width)
            height: root.rowHeight - 4
            radius: 3
            opacity: skipped ? 0.25 : 1
            color: Qt.alpha(modelData.harmless ? Theme.accent : Theme.warning, index === root.chosen && !root.run.shown ? 0.7 : 0.3)
            border.color: modelData.harmless ? Theme.accent : Theme.warning

            Copy {
                x: bar.width > implicitWidth + 12 ? 6 : bar.x + bar.width + implicitWidth + 6 > root.width ? -implicitWidth - 6 : bar.width + 6
                anchors.verticalCenter: parent.verticalCenter
                text: bar.modelData.title
                font: Theme.tag
            }

            TapHandler {
                onTapped: root.picked(bar.index)
            }
        }
    }

    Rectangle {
        x: Math.min(root.width - width, root.run.seconds / root.length * root.width)
        width: 2
        height: root.rows * root.rowHeight + 2
        visible: root.run.shown
        color: Theme.text
    }
}
