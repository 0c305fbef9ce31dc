import QtQuick
import QtQuick.Layouts
import Centipede.Console

// The inspector that answers "is everything safe?".
ScrollPanel {
    id: root

    required property Workspace workspace
    required property Commands commands
    required property Safety safety
    readonly property Overview overview: workspace.overview
    readonly property CameraModel cameras: workspace.cameras

    Note {
        text: root.workspace.session.name
        font: Theme.title
        color: Theme.text
        lineHeight: 1
        maximumLineCount: 2
    }

    Banner {
        objectName: "safetyBanner"
        text: root.safety.verdict
        detail: root.safety.reach
        good: root.safety.allWell
        tone: root.safety.tone
    }

    GridLayout {
        columns: 2
        rowSpacing: 2 * Theme.unit
        columnSpacing: rowSpacing

        Figure {
            objectName: "recordingFigure"
            value: qsTr("%L1 of %L2").arg(root.cameras.recording).arg(root.cameras.recorders)
            meaning: qsTr("cameras recording")
            tone: root.cameras.recording < root.cameras.recorders ? Theme.warning : Theme.text
        }

        Figure {
            objectName: "radiusFigure"
            value: root.cameras.unreadable === 0 && root.cameras.safeRadiusText || qsTr("None")
            meaning: root.workspace.session.planned ? qsTr("safe radius; the plan’s is %1").arg(root.workspace.figures.safeRadius) : qsTr("safe radius")
            tone: root.cameras.unreadable > 0 ? Theme.dangerText : value === root.workspace.figures.safeRadius || !root.workspace.session.planned ? Theme.text : Theme.warning
        }

        Figure {
            objectName: "unprotectedFigure"
            value: qsTr("%L1 s").arg(Math.ceil(root.overview.unprotectedSeconds * 10) / 10)
            meaning: qsTr("not yet protected")
            tone: root.overview.unprotectedSeconds > 2 ? Theme.warning : Theme.text
        }

        Figure {
            objectName: "keptFigure"
            value: root.overview.keptText
            meaning: root.workspace.live.active ? qsTr("of footage fits the disks") : qsTr("fits the emulated disks")
        }
    }

    ColumnLayout {
        spacing: 0

        AlertList {
            objectName: "alerts"
            visible: root.workspace.live.alerts.length > 0
            workspace: root.workspace

            onAreaWanted: area => root.commands.footage.investigate(area)
        }

        Section {
            objectName: "network"
            title: qsTr("Network")
            open: true

            LineChart {
                objectName: "trafficChart"
                Layout.preferredHeight: 38 * Theme.unit
                chart: visible ? root.overview.charts[0] : undefined
            }

            RowLayout {
                Tick {
                    objectName: "showFlows"
                    Layout.fillWidth: true
                    action: root.commands.showFlows
                }

                PushButton {
                    objectName: "showTraffic"
                    action: root.commands.plan.showTraffic
                    glyphOnly: true
                    glyph: Icons.chart
                }
            }
        }

        Section {
            visible: root.workspace.catalog.wanted > 0
            title: qsTr("Catalog")
            open: true

            Note {
                objectName: "catalogSafety"
                text: root.workspace.catalog.summary
            }
        }

        Section {
            title: qsTr("Repairs")
            open: true

            Note {
                objectName: "healing"
                text: root.workspace.live.healing
            }

            Meter {
                objectName: "repairProgress"
                Layout.fillWidth: true
                visible: root.overview.repairProgress >= 0
                value: Math.max(0, root.overview.repairProgress)
                Accessible.role: Accessible.ProgressBar
            }

            PushButton {
                objectName: "repairNow"
                Layout.fillWidth: true
                visible: enabled
                action: root.commands.live.check
                glyph: Icons.again
            }
        }

        Section {
            title: qsTr("Storage")
            open: true

            Meter {
                Layout.fillWidth: true
                visible: root.overview.storageShare >= 0
                value: Math.max(0, root.overview.storageShare)
            }

            Facts {
                objectName: "storageFacts"
                facts: [
                    {
                        name: qsTr("Shards held"),
                        value: root.overview.storageText
                    },
                    {
                        name: qsTr("The oldest makes room"),
                        value: root.overview.leftText
                    }
                ]
            }
        }
    }
}
