pragma ComponentBehavior: Bound

import QtQuick
import QtQuick.Layouts
import Centipede.Console

// What each code would give this site, and what it would cost.
Item {
    id: root

    required property CodeChoices codes
    required property bool choosable
    readonly property int nameWidth: 44 * Theme.unit
    readonly property int buttonWidth: 16 * Theme.unit

    component Heading: Copy {
        id: column

        required property string meaning

        Layout.fillWidth: true
        Layout.preferredWidth: 1
        font: Theme.caption
        color: Theme.muted
        Accessible.description: meaning

        HoverHandler {
            id: hover
        }

        Hint {
            visible: hover.hovered
            text: column.meaning
        }
    }

    component Bar: ColumnLayout {
        id: bar

        required property var modelData

        Layout.fillWidth: true
        Layout.preferredWidth: 1
        spacing: 1

        Copy {
            Layout.fillWidth: true
            text: bar.modelData.text
            font: bar.modelData.best ? Theme.strong : Theme.body
        }

        Rectangle {
            implicitWidth: Math.max(2, (bar.width - 3 * Theme.unit) * bar.modelData.share)
            Layout.maximumWidth: implicitWidth
            Layout.fillWidth: true
            implicitHeight: 3
            radius: 1.5
            color: bar.modelData.best ? Theme.accent : Qt.alpha(Theme.muted, 0.45)
        }
    }

    ColumnLayout {
        anchors.left: parent.left
        anchors.right: parent.right
        anchors.top: parent.top
        anchors.margins: 4 * Theme.unit
        anchors.topMargin: 2 * Theme.unit
        visible: root.codes.rows.length > 0
        spacing: 1.5 * Theme.unit

        RowLayout {
            Layout.leftMargin: root.nameWidth
            Layout.rightMargin: root.buttonWidth
            spacing: 0

            Heading {
                text: qsTr("Safe radius")
                meaning: qsTr("No smaller attack loses any footage")
            }

            Heading {
                text: qsTr("Storage")
                meaning: qsTr("What the holders keep, for each byte of video")
            }

            Heading {
                text: qsTr("Repair traffic")
                meaning: qsTr("What the nodes send each other, for each byte that is rebuilt")
            }

            Heading {
                text: qsTr("Across circles")
                meaning: qsTr("The part of that which leaves a delay circle")
            }

            Heading {
                text: qsTr("Repair time")
                meaning: qsTr("To rebuild a day of one shard, at the usual limit on a holder’s repair rate")
            }
        }

        Repeater {
            model: root.codes.rows

            RowLayout {
                id: row

                required property int index
                required property var modelData

                objectName: "codeRow" + index
                spacing: 0

                Copy {
                    Layout.preferredWidth: root.nameWidth
                    text: row.modelData.name
                    font: row.modelData.current ? Theme.strong : Theme.body
                }

                Repeater {
                    model: row.modelData.figures

                    Bar {}
                }

                PushButton {
                    objectName: "useCode" + row.index
                    Layout.preferredWidth: root.buttonWidth
                    implicitHeight: 6 * Theme.unit
                    horizontalPadding: 0
                    opacity: root.choosable || row.modelData.current ? 1 : 0
                    enabled: root.choosable && !row.modelData.current
                    text: row.modelData.current ? qsTr("In use") : qsTr("Use")
                    Accessible.description: row.modelData.name

                    // Choosing rebuilds this very list.
                    onClicked: Qt.callLater(root.codes.choose, row.index)
                }
            }
        }
    }

    Pending {
        anchors.centerIn: parent
        visible: root.codes.rows.length === 0
        job: root.codes.job

        onRetried: root.codes.find()
    }
}
