pragma ComponentBehavior: Bound

import QtQuick
import QtQuick.Controls.Basic
import QtQuick.Layouts
import Centipede.Console

// Under the map: the schedule's table, and the charts.
Rectangle {
    id: root

    required property Workspace workspace
    required property Commands commands
    readonly property int page: visible ? commands.plan.drawer : PlanCommands.Drawer.Closed
    readonly property bool planned: workspace.session.planned

    component Tab: AbstractButton {
        id: tab

        required property int page
        readonly property bool current: page === root.page

        implicitHeight: 9 * Theme.unit
        horizontalPadding: 3 * Theme.unit
        focusPolicy: Qt.StrongFocus
        Accessible.role: Accessible.PageTab
        Accessible.checked: current

        contentItem: Copy {
            text: tab.text
            color: tab.current ? Theme.text : Theme.muted
            verticalAlignment: Text.AlignVCenter
        }
        background: Item {
            Rectangle {
                anchors.bottom: parent.bottom
                x: tab.leftPadding
                width: tab.availableWidth
                height: 2
                visible: tab.current
                color: Theme.accent
            }

            FocusRing {
                anchors.margins: 0
                visible: tab.visualFocus
            }
        }

        onClicked: root.commands.plan.drawer = page
    }

    color: Theme.surface

    Binding {
        root.workspace.curves.watched: root.page === PlanCommands.Drawer.Survival
        root.workspace.advisor.tradeWatched: root.page === PlanCommands.Drawer.Trade
    }

    RowLayout {
        id: tabs

        x: Theme.unit
        width: root.width - 2 * x
        spacing: 0

        Tab {
            text: root.commands.plan.showSchedule.text
            page: PlanCommands.Drawer.Schedule
        }

        Tab {
            objectName: "survivalTab"
            text: root.commands.plan.showSurvival.text
            page: PlanCommands.Drawer.Survival
        }

        Tab {
            text: root.commands.plan.showTrade.text
            page: PlanCommands.Drawer.Trade
        }

        Item {
            Layout.fillWidth: true
        }

        PushButton {
            objectName: "closeDrawer"
            text: qsTr("Close")
            glyphOnly: true
            glyph: Icons.close

            onClicked: root.commands.plan.drawer = PlanCommands.Drawer.Closed
        }
    }

    Copy {
        anchors.centerIn: parent
        visible: !root.planned
        text: qsTr("This will show once there is a schedule")
        color: Theme.muted
    }

    StackLayout {
        anchors.fill: parent
        anchors.topMargin: tabs.height
        visible: root.planned
        currentIndex: root.page - 1

        ScheduleView {
            workspace: root.workspace
        }

        ChartPane {
            objectName: "survival"
            job: root.workspace.curves.job
            chart: root.workspace.curves.chart
            markAt: root.workspace.drill.radius
            markLabel: root.workspace.drill.placed ? qsTr("This attack") : ""

            onRetried: root.workspace.curves.find()

            Copy {
                text: qsTr("Safe radius")
                font: Theme.strong
            }

            Facts {
                objectName: "rivalRadii"
                facts: root.workspace.curves.radii
                spacing: Theme.unit
            }

            Note {
                text: root.workspace.curves.method
                font: Theme.caption
            }
        }

        ChartPane {
            objectName: "trade"
            job: root.workspace.advisor.tradeJob
            chart: root.workspace.advisor.tradeChart
            markAt: root.workspace.figures.daysKept
            markLabel: qsTr("This plan")

            onRetried: root.workspace.advisor.findTrade()

            ColumnLayout {
                spacing: 2

                Repeater {
                    model: root.workspace.advisor.tradeChoices

                    PushButton {
                        required property int index
                        required property var modelData

                        objectName: "tradeChoice" + index
                        Layout.fillWidth: true
                        implicitHeight: 6 * Theme.unit
                        enabled: root.commands.planning
                        primary: modelData.current
                        text: qsTr("%1, %2").arg(modelData.days).arg(modelData.radius)

                        // Choosing rebuilds this very list.
                        onClicked: Qt.callLater(root.workspace.advisor.chooseTrade, index)
                    }
                }
            }
        }
    }
}
