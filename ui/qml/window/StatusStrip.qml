import QtQuick
import QtQuick.Layouts
import Centipede.Console

// Is all footage safe, and up to what radius?
Rectangle {
    id: root

    required property Workspace workspace
    readonly property CameraModel cameras: workspace.cameras
    readonly property bool running: workspace.session.phase === Session.Phase.Running
    readonly property int lost: Math.max(cameras.unreadable, workspace.drill.lost)

    implicitHeight: 9 * Theme.unit
    color: Theme.surface

    Copy {
        x: 4 * Theme.unit
        anchors.verticalCenter: parent.verticalCenter
        visible: !root.running
        text: qsTr("No site is running")
        color: Theme.muted
    }

    RowLayout {
        anchors.fill: parent
        anchors.leftMargin: 4 * Theme.unit
        anchors.rightMargin: 3 * Theme.unit
        visible: root.running
        spacing: 3 * Theme.unit

        Glyph {
            Layout.rightMargin: -Theme.unit
            path: root.lost > 0 ? Icons.alert : Icons.shield
            colour: root.lost > 0 ? Theme.dangerText : Theme.good
        }

        Copy {
            objectName: "verdict"
            font: Theme.strong
            color: root.lost > 0 ? Theme.dangerText : Theme.text
            text: root.lost === 0 ? qsTr("All footage is safe") : root.lost === 1 ? qsTr("One camera’s footage is out of reach") : qsTr("%L1 cameras’ footage is out of reach").arg(root.lost)
        }

        Copy {
            Layout.fillWidth: true
            color: Theme.muted
            text: {
                if (root.lost > 0 || root.cameras.safeRadiusText === "") {
                    return "";
                }
                if (root.cameras.onTheEdge) {
                    return qsTr("Some of it has no holder to spare");
                }
                const wording = root.workspace.drill.destroyed > 0 ? qsTr("It survives any further attack with a radius up to %1") : qsTr("It survives any attack with a radius up to %1");
                return wording.arg(root.cameras.safeRadiusText);
            }
        }

        Copy {
            objectName: "recordingCount"
            text: qsTr("%L1 of %L2 recording").arg(root.cameras.recording).arg(root.cameras.total)
        }

        Copy {
            text: qsTr("%1 held").arg(root.cameras.heldText)
            color: Theme.muted
        }

        Pill {
            objectName: "drillPill"
            visible: root.workspace.drill.destroyed > 0
            text: qsTr("Drill running")
            tone: Theme.warning
        }

        Pill {
            text: qsTr("Emulated site")
            tone: Theme.accent
        }
    }
}
