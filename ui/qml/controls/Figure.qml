import QtQuick
import QtQuick.Layouts
import Centipede.Console

// A number that matters, with what it means.
Rectangle {
    id: root

    required property string value
    required property string meaning
    property color tone: Theme.text

    Layout.fillWidth: true
    Layout.fillHeight: true
    Layout.preferredWidth: 1
    implicitHeight: column.implicitHeight + 5 * Theme.unit
    radius: Theme.radius
    color: Theme.raised

    ColumnLayout {
        id: column

        x: 3 * Theme.unit
        y: 2.5 * Theme.unit
        width: root.width - 2 * x
        spacing: 0

        Copy {
            Layout.fillWidth: true
            text: root.value
            font: Theme.figure
            color: root.tone
        }

        Note {
            text: root.meaning
            font: Theme.caption
            lineHeight: 1
        }
    }
}
