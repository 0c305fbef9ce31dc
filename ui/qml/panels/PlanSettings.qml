pragma ComponentBehavior: Bound

import QtQuick
import QtQuick.Layouts
import Centipede.Console

// What the planner is asked for.
ColumnLayout {
    id: root

    required property Workspace workspace
    required property Commands commands
    readonly property PlanEditor editor: workspace.editor

    signal unfolded(Item section)

    component Option: Setting {
        required property string key

        objectName: key + "Option"
        enabled: root.commands.planning
        value: root.editor.options[key] ?? ""
        fallback: root.workspace.figures.assumed[key] ?? qsTr("No limit")

        onOffered: text => problem = root.editor.setOption(key, text)
    }

    spacing: 0

    Section {
        id: equipment

        objectName: "equipment"
        title: qsTr("Equipment")

        onUnfolded: root.unfolded(equipment)

        Facts {
            facts: root.workspace.figures.demands
        }

        Note {
            Layout.topMargin: Theme.unit
            text: qsTr("For cameras that state none of their own, assume:")
        }

        Option {
            key: "storage"
            name: qsTr("Storage")
        }

        Option {
            key: "bitrate"
            name: qsTr("Bitrate")
        }

        Option {
            key: "link-rate"
            name: qsTr("Link rate")
        }
    }

    Section {
        id: settings

        objectName: "settings"
        title: qsTr("Settings")

        onUnfolded: root.unfolded(settings)

        Option {
            key: "name"
            name: qsTr("Site’s name")
        }

        Option {
            key: "days"
            name: qsTr("Days to keep")
            fallback: qsTr("Set by the slots")
        }

        RowLayout {
            Copy {
                Layout.preferredWidth: 26 * Theme.unit
                text: qsTr("Strategy")
                color: Theme.muted
            }

            Picker {
                objectName: "strategy"
                Layout.fillWidth: true
                enabled: root.commands.planning
                firstIsNone: false
                model: root.editor.strategies.map(strategy => strategy.title)
                currentIndex: root.editor.strategies.findIndex(strategy => strategy.name === root.editor.options.strategy)
                Accessible.name: qsTr("Strategy")

                onActivated: index => root.editor.setOption("strategy", root.editor.strategies[index].name)
            }
        }
    }

    Section {
        id: advanced

        objectName: "advanced"
        title: qsTr("Advanced")

        onUnfolded: root.unfolded(advanced)

        Option {
            key: "code"
            name: qsTr("Code")
            fallback: qsTr("12,8")
        }

        Note {
            text: qsTr("With N,K each camera has N holders, and any K of them rebuild its footage. lrc:K,L,G is cheaper to repair, and auto goes by each camera’s priority.")
            font: Theme.caption
        }

        Option {
            key: "circles"
            name: qsTr("Delay circles")
            fallback: qsTr("None")
        }

        Option {
            key: "circle-links"
            name: qsTr("Their links")
            fallback: qsTr("*=15")
        }

        Note {
            text: qsTr("A number groups the nodes by position. When emulated, A=20,50 puts 20 ms and 50 Mbit/s between circle A and the rest.")
            font: Theme.caption
        }

        Option {
            key: "slots"
            name: qsTr("Slots on a node")
            fallback: qsTr("By its storage")
        }

        Option {
            key: "max-delay"
            name: qsTr("Delay limit, ms")
        }

        Option {
            key: "seed"
            name: qsTr("Seed")
        }

        PushButton {
            objectName: "planAfresh"
            Layout.fillWidth: true
            action: root.commands.plan.planAfresh
        }
    }
}
