import QtQuick
import QtQuick.Layouts
import Centipede.Console

// Is all footage safe, and up to what radius?
Rectangle {
    id: root

    required property Workspace workspace
    required property Safety safety
    readonly property CameraModel cameras: workspace.cameras
    readonly property bool running: workspace.session.phase === Session.Phase.Running
    readonly property bool planning: workspace.session.phase === Session.Phase.Planning

    signal alertsWanted
    signal exportsWanted
    signal stressWanted

    implicitHeight: 9 * Theme.unit
    color: Theme.surface

    Copy {
        x: 4 * Theme.unit
        anchors.verticalCenter: parent.verticalCenter
        visible: !root.running && !root.planning
        text: root.workspace.session.phase === Session.Phase.Opening ? qsTr("Starting the site") : qsTr("No site is running")
        color: Theme.muted
    }

    RowLayout {
        anchors.fill: parent
        anchors.leftMargin: 4 * Theme.unit
        anchors.rightMargin: 3 * Theme.unit
        visible: root.running || root.planning
        spacing: 3 * Theme.unit

        Glyph {
            Layout.rightMargin: -Theme.unit
            path: root.safety.allWell || root.workspace.editor.job.busy ? Icons.shield : Icons.alert
            colour: root.safety.tone
        }

        Copy {
            objectName: "verdict"
            Layout.fillWidth: true
            Layout.maximumWidth: Math.ceil(implicitWidth)
            font: Theme.strong
            color: root.safety.allWell ? Theme.text : root.safety.tone
            text: root.safety.verdict
        }

        Copy {
            Layout.fillWidth: true
            Layout.preferredWidth: 1
            color: Theme.muted
            text: root.safety.reach
        }

        Copy {
            objectName: "recordingCount"
            text: root.planning ? qsTr("%L1 cameras").arg(root.cameras.recorders) : qsTr("%L1 of %L2 recording").arg(root.cameras.recording).arg(root.cameras.recorders)
        }

        Copy {
            objectName: "keeping"
            text: !root.planning ? qsTr("%1 held").arg(root.cameras.heldText) : root.workspace.editor.store.unsaved ? qsTr("Kept as a draft") : qsTr("Saved")
            color: Theme.muted
        }

        Pill {
            objectName: "alertPill"
            visible: root.workspace.live.unseenAlerts > 0
            text: root.workspace.live.unseenAlerts === 1 ? qsTr("1 alert") : qsTr("%L1 alerts").arg(root.workspace.live.unseenAlerts)
            tone: Theme.dangerText

            TapHandler {
                onTapped: root.alertsWanted()
            }
        }

        Pill {
            objectName: "exportPill"
            visible: root.workspace.exports.unfinished > 0
            text: root.workspace.exports.unfinished === 1 ? qsTr("Exporting") : qsTr("%L1 exports").arg(root.workspace.exports.unfinished)
            tone: Theme.accent

            TapHandler {
                onTapped: root.exportsWanted()
            }
        }

        Pill {
            objectName: "stressPill"
            visible: root.workspace.stress.job.busy
            text: qsTr("Stress test running")
            tone: Theme.warning

            TapHandler {
                onTapped: root.stressWanted()
            }
        }

        Pill {
            objectName: "drillPill"
            visible: root.workspace.drill.destroyed > 0
            text: qsTr("Drill running")
            tone: Theme.warning
        }

        Pill {
            visible: root.workspace.baseMaps.online
            text: qsTr("Online map")
            tone: Theme.warning
        }

        Pill {
            objectName: "sitePill"
            text: root.planning ? qsTr("Plan only") : root.workspace.live.active ? qsTr("Live site") : qsTr("Emulated site")
            tone: root.workspace.live.active ? Theme.good : Theme.accent
        }
    }
}
