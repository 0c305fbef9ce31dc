import QtQuick
import QtQuick.Layouts
import Centipede.Console

// The inspector during a drill: what the attack would do, and what it did.
ColumnLayout {
    id: root

    required property Workspace workspace
    readonly property Drill drill: workspace.drill
    readonly property bool forecast: drill.placed && (drill.wouldDestroy > 0 || drill.destroyed === 0)

    spacing: 3 * Theme.unit

    Copy {
        text: qsTr("Drill")
        font: Theme.title
    }

    Note {
        visible: !root.drill.placed && root.drill.destroyed === 0
        text: qsTr("Destroy an area, and see whose footage survives.\n\nClick the map to place an attack, and drag its rim to size it. Running it really stops the emulated cameras inside. Restore brings them back.")
    }

    ColumnLayout {
        Layout.fillHeight: false
        visible: root.drill.placed
        spacing: Theme.unit

        RowLayout {
            Copy {
                Layout.fillWidth: true
                text: qsTr("Radius")
                color: Theme.muted
            }

            Copy {
                text: root.drill.radiusText
                font: Theme.strong
            }
        }

        Track {
            objectName: "radiusSlider"
            Layout.fillWidth: true
            from: root.drill.smallestRadius
            to: root.drill.largestRadius
            stepSize: Math.round(to / 200)
            value: root.drill.radius
            enabled: !root.drill.busy
            Accessible.name: qsTr("Radius of the attack")

            onMoved: root.drill.resize(value)
        }

        Note {
            visible: root.drill.destroyed === 0
            text: qsTr("On this spot, all footage survives up to %1.").arg(root.drill.limitText)
            font: Theme.caption
        }
    }

    FigureRow {
        visible: root.forecast

        Figure {
            value: root.drill.wouldDestroy
            meaning: root.drill.destroyed > 0 ? qsTr("more would be destroyed") : qsTr("would be destroyed")
            tone: root.drill.wouldDestroy > 0 ? Theme.warning : Theme.text
        }

        Figure {
            value: root.drill.wouldLose
            meaning: qsTr("would lose footage")
            tone: root.drill.wouldLose > 0 ? Theme.dangerText : Theme.good
        }
    }

    FigureRow {
        visible: root.drill.destroyed > 0

        Figure {
            value: root.drill.destroyed
            meaning: qsTr("destroyed")
        }

        Figure {
            value: root.drill.busy ? "…" : root.drill.recovered
            meaning: qsTr("of them recovered")
            tone: root.drill.recovered > 0 ? Theme.good : Theme.text
        }

        Figure {
            value: root.drill.busy ? "…" : root.drill.lost
            meaning: qsTr("in all lost footage")
            tone: root.drill.lost > 0 ? Theme.dangerText : Theme.text
        }
    }

    Note {
        visible: !root.drill.busy && root.drill.worstUnsavedSeconds >= 0
        text: qsTr("Every recovered camera’s footage runs to within %L1\u00a0s of the hit. Click one to play it.").arg(Math.ceil(root.drill.worstUnsavedSeconds * 100) / 100)
    }

    CameraList {
        objectName: "affectedList"
        Layout.fillWidth: true
        Layout.fillHeight: true
        workspace: root.workspace
        affectedOnly: true
    }
}
