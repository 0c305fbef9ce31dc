pragma ComponentBehavior: Bound

import QtQuick
import QtPositioning
import Centipede.Maps

// The handles of the attack that is being placed: one on its centre, and one on its rim.
Item {
    id: root

    required property Viewport viewport
    required property mapColours colours
    required property color tone
    property geoCoordinate centre
    property real radius
    property string label
    property font font

    // Clockwise from north, in degrees.
    property real handleBearing: 90
    readonly property point centrePoint: pointAt(0, 0)
    readonly property point rimPoint: pointAt(radius, handleBearing)

    function pointAt(metres: real, bearing: real): point {
        // Reading the scale makes the bindings above follow the map.
        const shown = viewport.metresPerPixel > 0 && centre.isValid;
        return shown ? viewport.toScreen(viewport.travel(centre, metres, bearing)) : Qt.point(0, 0);
    }

    function bearingOf(point: point): real {
        return Math.atan2(point.x - centrePoint.x, centrePoint.y - point.y) * 180 / Math.PI;
    }

    function isOnCentre(point: point): bool {
        return visible && Math.hypot(point.x - centrePoint.x, point.y - centrePoint.y) < 12;
    }

    function isOnRim(point: point): bool {
        const nearest = pointAt(radius, bearingOf(point));
        return visible && Math.hypot(point.x - nearest.x, point.y - nearest.y) < 10;
    }

    function pointHandleAt(point: point): void {
        handleBearing = bearingOf(point);
    }

    Repeater {
        model: 2

        Rectangle {
            required property int index

            x: root.centrePoint.x - width / 2
            y: root.centrePoint.y - height / 2
            width: 16
            height: 2
            rotation: 90 * index
            color: root.tone
        }
    }

    Rectangle {
        id: handle

        objectName: "rimHandle"
        x: root.rimPoint.x - width / 2
        y: root.rimPoint.y - height / 2
        width: 14
        height: 14
        radius: 3
        color: "white"
        border.color: root.tone
        border.width: 2
    }

    Rectangle {
        x: handle.x + (root.handleBearing >= 0 ? 20 : -width - 6)
        anchors.verticalCenter: handle.verticalCenter
        width: caption.implicitWidth + 12
        height: caption.implicitHeight + 6
        radius: 4
        color: root.colours.surface
        border.color: root.tone

        Text {
            id: caption

            anchors.centerIn: parent
            text: root.label
            textFormat: Text.PlainText
            font: root.font
            color: root.colours.text
        }
    }
}
