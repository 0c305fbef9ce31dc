import QtQuick
import QtQuick.Layouts
import Centipede.Console

// The inspector during a drill: what the attack would do, and what it did.
ColumnLayout {
    id: root

    required property Workspace workspace
    required property Commands commands
    readonly property Drill drill: workspace.drill
    readonly property bool forecast: drill.wouldDestroy > 0 || (drill.placed && drill.destroyed === 0)
    // As multiples of the radius.
    readonly property list<real> falloffs: [0, 2, 1, 0.5]

    function expected(count: real): string {
        return count.toLocaleString(Qt.locale(), "f", drill.falloff > 0 ? 1 : 0);
    }

    spacing: 3 * Theme.unit

    RowLayout {
        Layout.fillHeight: false
        Layout.topMargin: -1.5 * Theme.unit
        Layout.bottomMargin: -1.5 * Theme.unit
        spacing: Theme.unit

        Copy {
            Layout.fillWidth: true
            text: qsTr("Drill")
            font: Theme.title
        }

        PushButton {
            objectName: "addDisc"
            action: root.commands.attack.addDisc
            glyph: Icons.plus
        }

        PushButton {
            objectName: "saveDrill"
            action: root.commands.plan.saveDrill
            glyphOnly: true
            glyph: Icons.save
        }
    }

    Note {
        visible: !root.drill.placed && root.drill.destroyed === 0 && root.drill.kept.length === 0
        text: qsTr("Destroy an area, and see whose footage survives.\n\nClick the map to place an attack, and drag its rim to size it. %1").arg(root.workspace.live.active ? qsTr("Running it harms nothing: the console only reads real footage without the nodes inside.") : root.commands.running ? qsTr("Running it really stops the emulated cameras inside. Restore brings them back.") : qsTr("Running it seals test footage for each camera, and rebuilds it from the holders that survive."))
    }

    Note {
        visible: !root.drill.placed && root.drill.kept.length > 0
        text: qsTr("Click the map to place the next disc.")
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
            visible: root.drill.destroyed === 0 && root.drill.kept.length === 0
            text: qsTr("On this spot, all footage survives up to %1.").arg(root.drill.limitText)
            font: Theme.caption
        }

        Choice {
            objectName: "falloff"
            Layout.topMargin: 2 * Theme.unit
            name: qsTr("Falloff")
            labels: [qsTr("None"), qsTr("Gentle"), qsTr("Medium"), qsTr("Steep")]
            current: root.falloffs.indexOf(root.drill.falloff)
            enabled: !root.drill.busy

            onChosen: index => root.drill.falloff = root.falloffs[index]
        }

        RowLayout {
            visible: root.drill.falloff > 0
            spacing: 2 * Theme.unit

            Note {
                text: qsTr("A camera on the rim falls %1% of the time. The seed, here, decides which do.").arg(Math.round(100 * Math.exp(-1 / root.drill.falloff)))
                font: Theme.caption
            }

            Entry {
                objectName: "seed"
                Layout.preferredWidth: 16 * Theme.unit
                implicitHeight: 7 * Theme.unit
                text: root.drill.seed
                placeholderText: qsTr("Seed")
                validator: RegularExpressionValidator {
                    regularExpression: /\d{0,6}/
                }

                onTextEdited: root.drill.seed = Number(text)
            }
        }
    }

    GridLayout {
        Layout.fillHeight: false
        columns: 2
        uniformCellWidths: true
        rowSpacing: 2 * Theme.unit
        columnSpacing: rowSpacing

        PushButton {
            objectName: "findWeakest"
            Layout.fillWidth: true
            action: root.commands.attack.findWeakest
            text: qsTr("Weakest spot")
        }

        PushButton {
            objectName: "findWeakestPair"
            Layout.fillWidth: true
            action: root.commands.attack.findWeakestPair
            text: qsTr("Weakest two spots")
        }

        Tick {
            objectName: "showHeat"
            Layout.fillWidth: true
            Layout.leftMargin: Theme.unit
            action: root.commands.plan.showHeat
            text: root.workspace.heat.job.busy ? qsTr("Heat map, %1%").arg(Math.round(100 * root.workspace.heat.job.progress)) : action.text
        }

        PushButton {
            objectName: "showSurvival"
            Layout.fillWidth: true
            action: root.commands.plan.showSurvival
            glyph: Icons.chart
        }

        PushButton {
            objectName: "attackWorst"
            Layout.columnSpan: 2
            Layout.fillWidth: true
            visible: root.workspace.heat.worstText !== "" && root.drill.destroyed === 0
            text: qsTr("Attack where it does most harm")

            onClicked: root.workspace.heat.attackWorstPlace()
        }
    }

    FigureRow {
        visible: root.forecast

        Figure {
            value: root.expected(root.drill.wouldDestroy)
            meaning: root.drill.destroyed > 0 ? qsTr("more would be destroyed") : qsTr("would be destroyed")
            tone: root.drill.wouldDestroy > 0 ? Theme.warning : Theme.text
        }

        Figure {
            value: root.expected(root.drill.wouldLose)
            meaning: qsTr("would lose footage")
            tone: root.drill.wouldLose > 0 ? Theme.dangerText : Theme.good
        }
    }

    FigureRow {
        visible: root.drill.destroyed > 0

        Figure {
            value: qsTr("%L1").arg(root.drill.destroyed)
            meaning: qsTr("destroyed")
        }

        Figure {
            value: root.drill.busy ? "…" : qsTr("%L1").arg(root.drill.recovered)
            meaning: qsTr("of them recovered")
            tone: root.drill.recovered > 0 ? Theme.good : Theme.text
        }

        Figure {
            value: root.drill.busy ? "…" : qsTr("%L1").arg(root.drill.lost)
            meaning: root.workspace.live.active ? qsTr("would lose footage") : qsTr("lost their footage")
            tone: root.drill.lost > 0 ? Theme.dangerText : Theme.text
        }
    }

    Note {
        visible: !root.drill.busy && root.drill.worstUnsavedSeconds >= 0
        text: qsTr("Every recovered camera’s footage runs to within %L1\u00a0s of the hit. Click one to play it.").arg(Math.ceil(root.drill.worstUnsavedSeconds * 100) / 100)
    }

    Note {
        objectName: "prediction"
        visible: text !== ""
        text: root.drill.prediction
    }

    Note {
        objectName: "catalogForecast"
        visible: text !== ""
        text: root.workspace.catalog.forecast
        color: root.workspace.catalog.threatened ? Theme.warning : Theme.muted
    }

    Note {
        objectName: "caseForecast"
        visible: text !== ""
        text: root.workspace.cases.summary.forecast
        color: root.workspace.cases.summary.threatened ? Theme.warning : Theme.muted
    }

    SavedDrillList {
        Layout.fillHeight: false
        workspace: root.workspace
        commands: root.commands
    }

    CameraList {
        objectName: "affectedList"
        Layout.fillWidth: true
        Layout.fillHeight: true
        workspace: root.workspace
        affectedOnly: true

        onPicked: camera => root.workspace.selection.camera = camera
    }
}
