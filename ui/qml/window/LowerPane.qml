pragma ComponentBehavior: Bound

import QtQuick
import QtQuick.Layouts
import Centipede.Console

// Under the map: the tables, and the charts.
Rectangle {
    id: root

    required property Workspace workspace
    required property Commands commands
    readonly property int page: visible ? commands.plan.drawer : PlanCommands.Drawer.Closed
    readonly property bool filled: workspace.session.planned || page <= PlanCommands.Drawer.Traffic || page === PlanCommands.Drawer.Transfers

    component Page: Tab {
        required property int page

        Layout.fillWidth: true
        Layout.maximumWidth: Math.ceil(implicitWidth)
        horizontalPadding: (root.width < 180 * Theme.unit ? 1.5 : 3) * Theme.unit
        current: page === root.page

        onClicked: root.commands.plan.drawer = page
    }

    color: Theme.surface

    Connections {
        target: root.commands.live

        function onTransfersWanted(): void {
            root.commands.plan.drawer = PlanCommands.Drawer.Transfers;
        }
    }

    Binding {
        root.workspace.curves.watched: root.page === PlanCommands.Drawer.Survival
        root.workspace.advisor.tradeWatched: root.page === PlanCommands.Drawer.Trade
        root.workspace.codes.watched: root.page === PlanCommands.Drawer.Codes
        root.workspace.table.search: search.text
        root.workspace.cameraTable.search: search.text
    }

    RowLayout {
        id: tabs

        x: Theme.unit
        width: root.width - 2 * x
        spacing: 0

        Page {
            text: qsTr("Cameras")
            page: PlanCommands.Drawer.Cameras
        }

        Page {
            visible: root.commands.running
            text: qsTr("Traffic")
            page: PlanCommands.Drawer.Traffic
        }

        Page {
            text: root.commands.plan.showSchedule.text
            page: PlanCommands.Drawer.Schedule
        }

        Page {
            objectName: "survivalTab"
            text: root.commands.plan.showSurvival.text
            page: PlanCommands.Drawer.Survival
        }

        Page {
            text: root.commands.plan.showTrade.text
            page: PlanCommands.Drawer.Trade
        }

        Page {
            text: qsTr("Codes")
            page: PlanCommands.Drawer.Codes
        }

        Page {
            visible: current || root.workspace.archive.archives.length > 0
            text: qsTr("Transfers")
            page: PlanCommands.Drawer.Transfers
        }

        Item {
            Layout.fillWidth: true
        }

        SearchEntry {
            id: search

            objectName: "tableSearch"
            Layout.fillWidth: true
            Layout.minimumWidth: 28 * Theme.unit
            Layout.maximumWidth: 50 * Theme.unit
            Layout.rightMargin: Theme.unit
            implicitHeight: 7 * Theme.unit
            visible: root.page === PlanCommands.Drawer.Cameras || root.page === PlanCommands.Drawer.Schedule
            placeholderText: qsTr("Search")

            onVisibleChanged: clear()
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
        visible: !root.filled
        text: qsTr("This will show once there is a schedule")
        color: Theme.muted
    }

    StackLayout {
        anchors.fill: parent
        anchors.topMargin: tabs.height
        visible: root.filled
        currentIndex: root.page - 1

        SortedTable {
            objectName: "camera"
            workspace: root.workspace
            table: root.workspace.cameraTable
            titles: [qsTr("Camera"), qsTr("Id"), qsTr("State"), qsTr("Safe radius"), qsTr("Holders"), qsTr("Stores"), qsTr("Newest footage")]
            figureWidths: [0, 0, 0, 22, 19, 18, 34]
        }

        RowLayout {
            spacing: 0

            Repeater {
                model: root.page === PlanCommands.Drawer.Traffic ? 3 : 0

                LineChart {
                    required property int index

                    objectName: "historyChart" + index
                    Layout.margins: 3 * Theme.unit
                    chart: root.workspace.overview.charts[index]
                }
            }
        }

        SortedTable {
            objectName: "schedule"
            workspace: root.workspace
            table: root.workspace.table
            titles: [qsTr("Camera"), qsTr("Safe radius"), qsTr("Kept"), qsTr("Holds"), qsTr("Uplink"), qsTr("Downlink"), qsTr("Writes a day"), qsTr("Holders")]
            figureWidths: [0, 22, 19, 18, 23, 23, 24, 0]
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

        CodesPane {
            objectName: "codes"
            codes: root.workspace.codes
            choosable: root.commands.planning
        }

        Loader {
            active: root.page === PlanCommands.Drawer.Transfers

            sourceComponent: TransfersPane {
                archive: root.workspace.archive
            }
        }
    }
}
