pragma ComponentBehavior: Bound

import QtQuick
import QtQuick.Controls.Basic
import QtQuick.Layouts
import Centipede.Console

// "What happened here?": the time, and the cameras in the area.
ColumnLayout {
    id: root

    required property Commands commands
    readonly property FootageCommands footage: commands.footage
    readonly property Incident incident: footage.incident
    readonly property int count: incident.cameras.length

    spacing: 3 * Theme.unit

    RowLayout {
        Layout.fillHeight: false

        Copy {
            Layout.fillWidth: true
            text: root.footage.askWhatHappened.text
            font: Theme.strong
        }

        PushButton {
            objectName: "closeIncident"
            implicitHeight: 6 * Theme.unit
            text: qsTr("Remove the area")
            glyphOnly: true
            glyph: Icons.close

            onClicked: {
                root.incident.clear();
                root.footage.drawing = false;
            }
        }
    }

    Note {
        objectName: "incidentSummary"
        text: {
            if (!root.incident.placed) {
                return qsTr("Press on the map where it happened, and drag out the area.");
            }
            if (root.count === 0) {
                return qsTr("No camera is inside. Drag the rim or the centre.");
            }
            const inside = root.count === 1 ? qsTr("1 camera is within %1").arg(root.incident.radiusText) : qsTr("%L1 cameras are within %2").arg(root.count).arg(root.incident.radiusText);
            return root.incident.gone > 0 ? qsTr("%1. Destroyed or silent: %L2.").arg(inside).arg(root.incident.gone) : inside + ".";
        }
    }

    Setting {
        objectName: "incidentTime"
        Layout.fillHeight: false
        visible: root.incident.placed
        name: qsTr("Up to the time")
        value: root.incident.timeText
        fallback: root.incident.usualTimeText

        onOffered: text => problem = root.incident.setTime(text)
    }

    RowLayout {
        Layout.fillHeight: false
        visible: root.count > 0
        spacing: 2 * Theme.unit

        PushButton {
            objectName: "playIncident"
            Layout.fillWidth: true
            text: root.count > 4 ? qsTr("Play the first four") : qsTr("Play the last minutes")
            glyph: Icons.play
            primary: true

            onClicked: root.footage.playLastMinutes(root.incident.cameras)
        }

        PushButton {
            objectName: "exportIncident"
            text: qsTr("Export all…")

            onClicked: root.commands.evidence.askToExport(root.incident.cameras, root.incident.chosenRange())
        }
    }

    ListView {
        id: list

        Layout.fillWidth: true
        Layout.fillHeight: true
        clip: true
        activeFocusOnTab: count > 0
        boundsBehavior: Flickable.StopAtBounds
        highlightMoveDuration: 0
        model: root.incident
        ScrollBar.vertical: Scroller {}

        delegate: CameraRow {
            required property int index
            required property int camera
            required detail

            objectName: "incidentRow" + index
            width: list.width
            ticked: root.footage.review.cameras.includes(camera)
            focusPolicy: Qt.NoFocus
            highlighted: ListView.isCurrentItem && list.activeFocus

            onClicked: {
                if (ticked) {
                    root.footage.review.remove(camera);
                } else if (root.footage.videoShown) {
                    root.footage.watch(camera);
                } else {
                    root.footage.playLastMinutes([camera]);
                }
            }
        }
    }
}
