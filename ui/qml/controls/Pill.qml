import QtQuick
import Centipede.Console

// A word or two that says what kind of state something is in.
Rectangle {
    id: root

    property alias text: label.text
    property color tone: Theme.muted

    implicitWidth: label.implicitWidth + 4 * Theme.unit
    implicitHeight: 5 * Theme.unit
    radius: height / 2
    color: Qt.alpha(tone, 0.14)

    Copy {
        id: label

        anchors.centerIn: parent
        font: Theme.tag
        color: root.tone
    }
}
