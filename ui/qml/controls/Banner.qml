import QtQuick
import QtQuick.Layouts
import Centipede.Console

// The answer to the question that a view is for.
Rectangle {
    id: root

    required property string text
    required property bool good
    property string detail
    property color tone: good ? Theme.good : Theme.dangerText

    Layout.fillWidth: true
    implicitHeight: row.implicitHeight + 6 * Theme.unit
    radius: Theme.radius
    color: Qt.alpha(tone, 0.12)

    RowLayout {
        id: row

        x: 3 * Theme.unit
        y: x
        width: root.width - 2 * x
        spacing: 2.5 * Theme.unit

        Glyph {
            Layout.alignment: Qt.AlignTop
            size: 5.5 * Theme.unit
            path: root.good ? Icons.shield : Icons.alert
            colour: root.tone
        }

        ColumnLayout {
            spacing: Theme.unit / 2

            Note {
                text: root.text
                font: Theme.strong
                color: Theme.text
                lineHeight: 1
            }

            Note {
                visible: text !== ""
                text: root.detail
                font: Theme.caption
                color: Theme.text
                opacity: 0.8
            }
        }
    }
}
