import QtQuick
import QtQuick.Layouts
import Centipede.Console

// Is all footage safe, and up to what radius?
Rectangle {
    id: root

    required property Workspace workspace
    readonly property CameraModel cameras: workspace.cameras
    readonly property bool running: workspace.session.phase === Session.Phase.Running
    readonly property bool planning: workspace.session.phase === Session.Phase.Planning
    readonly property bool planned: workspace.session.planned
    readonly property int lost: Math.max(cameras.unreadable, workspace.drill.lost)
    readonly property bool allWell: planned && workspace.live.doubt === "" && lost === 0 && cameras.exposed === 0
    readonly property color tone: workspace.editor.job.busy ? Theme.muted : lost > 0 ? Theme.dangerText : Theme.warning

    signal alertsWanted

    function whose(count: int): string {
        return count === 1 ? qsTr("One camera’s") : qsTr("%L1 cameras’").arg(count);
    }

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
            path: root.allWell || root.workspace.editor.job.busy ? Icons.shield : Icons.alert
            colour: !root.allWell ? root.tone : root.cameras.onTheEdge ? Theme.warning : Theme.good
        }

        Copy {
            objectName: "verdict"
            font: Theme.strong
            color: root.allWell ? Theme.text : root.tone
            text: {
                if (root.workspace.live.doubt !== "") {
                    return root.workspace.live.doubt;
                }
                if (!root.planned) {
                    return root.workspace.editor.job.busy ? qsTr("Planning…") : qsTr("There is no schedule");
                }
                if (root.planning && root.allWell) {
                    return root.cameras.onTheEdge ? qsTr("This plan has no margin") : qsTr("This plan protects all footage");
                }
                if (root.workspace.drill.lost > 0) {
                    return (root.workspace.live.active ? qsTr("%1 footage would be lost") : qsTr("%1 footage is lost")).arg(root.whose(root.lost));
                }
                if (root.lost > 0) {
                    return qsTr("%1 footage is out of reach").arg(root.whose(root.lost));
                }
                if (root.allWell && root.workspace.live.anyLost) {
                    return qsTr("Some footage is beyond repair. The rest is safe");
                }
                return root.allWell ? qsTr("All footage is safe") : qsTr("%1 newest footage is not yet protected").arg(root.whose(root.cameras.exposed));
            }
        }

        Copy {
            Layout.fillWidth: true
            color: Theme.muted
            text: {
                if (!root.allWell || root.cameras.safeRadiusText === "") {
                    return "";
                }
                if (root.cameras.onTheEdge) {
                    return qsTr("An attack on a single spot would now lose some");
                }
                const wording = root.workspace.drill.destroyed > 0 ? qsTr("It survives any further attack with a radius up to %1") : qsTr("It survives any attack with a radius up to %1");
                return wording.arg(root.cameras.safeRadiusText);
            }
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
