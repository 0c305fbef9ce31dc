import QtQuick

// A round distance, drawn to scale for the middle of the map.
Item {
    id: root

    required property real metresPerPixel
    property color colour
    // What is behind it, so that markers do not show through.
    property color backing
    property font font

    readonly property real metres: {
        const most = Math.max(metresPerPixel * 130, 1);
        const decade = Math.pow(10, Math.floor(Math.log10(most)));
        return decade * [5, 2, 1].find(step => step * decade <= most);
    }

    implicitWidth: metresPerPixel > 0 ? metres / metresPerPixel : 0
    implicitHeight: caption.implicitHeight + 6
    Accessible.role: Accessible.StaticText
    Accessible.name: qsTr("Scale: %1").arg(caption.text)

    Rectangle {
        anchors.fill: parent
        anchors.margins: -4
        radius: 4
        color: Qt.alpha(root.backing, 0.8)
    }

    Text {
        id: caption

        anchors.horizontalCenter: parent.horizontalCenter
        text: root.metres >= 1000 ? qsTr("%L1 km").arg(root.metres / 1000) : qsTr("%L1 m").arg(root.metres)
        font: root.font
        color: root.colour
    }

    Rectangle {
        anchors.bottom: parent.bottom
        width: parent.width
        height: 1
        color: root.colour
    }

    Rectangle {
        anchors.bottom: parent.bottom
        width: 1
        height: 6
        color: root.colour
    }

    Rectangle {
        anchors.bottom: parent.bottom
        anchors.right: parent.right
        width: 1
        height: 6
        color: root.colour
    }
}
