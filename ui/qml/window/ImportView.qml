import QtQuick
import QtQuick.Layouts
import Centipede.Console
import Centipede.Maps

// A preview of a camera list. It stands in front of whatever site is running, which carries on.
RowLayout {
    id: root

    required property Importer importer
    required property Session session
    required property int panelWidth

    spacing: 1

    Rectangle {
        Layout.fillWidth: true
        Layout.fillHeight: true
        color: Theme.window

        Copy {
            anchors.centerIn: parent
            text: root.importer.busy ? qsTr("Reading the list…") : qsTr("The cameras will show here once their positions are found")
            color: Theme.muted
        }

        SiteMap {
            id: map

            objectName: "previewMap"
            anchors.fill: parent
            visible: root.importer.count > 0
            scene: root.importer.scene
            colours: Theme.map
            font: Theme.tag
            attackEditable: false

            ScaleBar {
                anchors.left: parent.left
                anchors.bottom: parent.bottom
                anchors.margins: 3 * Theme.unit
                metresPerPixel: map.viewport.metresPerPixel
                colour: Theme.muted
                backing: Theme.map.land
                font: Theme.tag
            }
        }
    }

    Rectangle {
        Layout.preferredWidth: root.panelWidth
        Layout.fillHeight: true
        color: Theme.surface

        ImportPanel {
            anchors.fill: parent
            anchors.margins: 4 * Theme.unit
            importer: root.importer
            session: root.session
        }
    }
}
