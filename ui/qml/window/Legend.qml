pragma ComponentBehavior: Bound

import QtQuick
import QtQuick.Layouts
import Centipede.Console
import Centipede.Maps

// What the markers on the map mean. It lists only those that are on it.
Card {
    id: root

    required property list<int> markers

    function meaningOf(marker: int): string {
        switch (marker) {
        case Marker.Starting:
            return qsTr("Starting");
        case Marker.Recording:
            return qsTr("Recording");
        case Marker.Silent:
            return qsTr("Not answering");
        case Marker.Targeted:
            return qsTr("Inside the attack");
        case Marker.Destroyed:
            return qsTr("Destroyed");
        case Marker.Doomed:
            return qsTr("Footage at risk");
        case Marker.Lost:
            return qsTr("Standing, footage lost");
        default:
            return qsTr("Destroyed, footage lost");
        }
    }

    implicitWidth: row.implicitWidth + 4 * Theme.unit
    implicitHeight: Theme.controlHeight

    RowLayout {
        id: row

        x: Theme.unit
        anchors.verticalCenter: parent.verticalCenter
        spacing: 2 * Theme.unit

        Repeater {
            model: root.markers

            RowLayout {
                id: entry

                required property int modelData

                spacing: Theme.unit / 2

                MarkerIcon {
                    marker: entry.modelData
                    colours: Theme.map
                }

                Copy {
                    text: root.meaningOf(entry.modelData)
                    font: Theme.caption
                    color: Theme.muted
                }
            }
        }
    }
}
