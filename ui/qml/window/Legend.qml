pragma ComponentBehavior: Bound

import QtQuick
import QtQuick.Layouts
import Centipede.Console
import Centipede.Maps

// What the markers, lines and shading on the map mean. It lists only those that are on it.
Card {
    id: root

    required property Workspace workspace
    required property real widest
    readonly property Heat heat: workspace.heat
    readonly property bool linksDrawn: workspace.links.counts.some(count => count > 0)

    component Key: RowLayout {
        id: key

        property string meaning
        default property alias symbol: symbols.data

        height: Theme.controlHeight - 2 * Theme.unit
        spacing: Theme.unit / 2

        RowLayout {
            id: symbols

            spacing: -Theme.unit
        }

        Copy {
            Layout.rightMargin: 2 * Theme.unit
            text: key.meaning
            font: Theme.caption
            color: Theme.muted
        }
    }

    function meaningOf(marker: int): string {
        switch (marker) {
        case Marker.Starting:
            return qsTr("Starting");
        case Marker.Recording:
            return qsTr("Recording");
        case Marker.Planned:
            return qsTr("Camera");
        case Marker.Store:
            return qsTr("Storage node");
        case Marker.Carrier:
            return qsTr("Carrier, at its base");
        case Marker.Load:
            return qsTr("Slots in use, from none to all");
        case Marker.Silent:
            return qsTr("Not answering");
        case Marker.Targeted:
            return qsTr("Inside the attack");
        case Marker.Destroyed:
            return qsTr("Destroyed");
        case Marker.Doomed:
            return workspace.drill.falloff > 0 ? qsTr("Chance of loss, 1% to 100%") : qsTr("Footage at risk");
        case Marker.Lost:
            return qsTr("Standing, footage lost");
        default:
            return qsTr("Destroyed, footage lost");
        }
    }

    function isShaded(marker: int): bool {
        return marker === Marker.Load || (marker === Marker.Doomed && workspace.drill.falloff > 0);
    }

    implicitHeight: flow.height + 2 * Theme.unit

    Flow {
        id: flow

        x: Theme.unit
        y: Theme.unit
        width: root.widest - 2 * Theme.unit

        onPositioningComplete: root.implicitWidth = visibleChildren.reduce((right, key) => Math.max(right, key.x + key.width), 0) + 2 * Theme.unit

        Repeater {
            model: root.workspace.scene.markersShown

            Key {
                id: entry

                required property int modelData

                meaning: root.meaningOf(modelData)

                Repeater {
                    model: root.isShaded(entry.modelData) ? [0, 0.5, 1] : [1]

                    MarkerIcon {
                        required property real modelData

                        marker: entry.modelData
                        share: modelData
                        colours: Theme.map
                    }
                }
            }
        }

        Key {
            visible: root.workspace.selection.camera >= 0 && root.workspace.selection.holders.length > 0 && !root.linksDrawn
            meaning: qsTr("Its holders")

            Copy {
                text: " ── "
                color: Theme.accent
            }
        }

        Key {
            visible: root.workspace.selection.camera >= 0 && root.workspace.selection.ownerCount > 0 && !root.linksDrawn
            meaning: qsTr("Cameras that it holds for")

            Copy {
                text: " ····· "
            }
        }

        Repeater {
            model: root.workspace.links.counts.length

            Key {
                id: grade

                required property int index

                objectName: "linksKey" + index
                meaning: [qsTr("%L1 good links"), qsTr("%L1 fair: from 50 ms or ETX 1.05"), qsTr("%L1 poor: from 200 ms or ETX 1.25")][index].arg(root.workspace.links.counts[index] ?? 0)

                Copy {
                    text: [" ── ", " – – ", " ····· "][grade.index]
                    color: [Theme.good, Theme.warning, Theme.danger][grade.index]
                }
            }
        }

        Key {
            objectName: "circlesKey"
            visible: meaning !== ""
            meaning: root.workspace.circles.summary

            Rectangle {
                Layout.margins: Theme.unit
                implicitWidth: 5 * Theme.unit
                implicitHeight: 3 * Theme.unit
                radius: height / 2
                color: Qt.alpha(Theme.accent, 0.1)
                border.color: Qt.alpha(Theme.accent, 0.6)
            }
        }

        Key {
            objectName: "heatKey"
            visible: root.heat.radiusText !== ""
            meaning: root.heat.worstText === "" ? qsTr("On the whole site, no place loses footage to one attack of %1").arg(root.heat.radiusText) : qsTr("On the whole site, one attack of %1 here loses up to %2 cameras’ footage").arg(root.heat.radiusText).arg(root.heat.worstText)

            Rectangle {
                Layout.margins: Theme.unit
                implicitWidth: 12 * Theme.unit
                implicitHeight: 2.5 * Theme.unit
                radius: 2
                gradient: Gradient {
                    orientation: Gradient.Horizontal

                    GradientStop {
                        position: 0
                        color: Qt.alpha(Theme.warning, 0.1)
                    }
                    GradientStop {
                        position: 1
                        color: Qt.alpha(Theme.danger, 0.72)
                    }
                }
            }
        }
    }
}
