import QtQuick
import QtQuick.Controls.Basic
import QtQuick.Layouts
import Centipede.Console

// Shows the one line that lets a device or a person in.
Dialog {
    id: root

    property string line
    property string text

    parent: Overlay.overlay
    anchors.centerIn: parent
    width: 140 * Theme.unit
    padding: 6 * Theme.unit
    modal: true
    focus: true
    closePolicy: Popup.CloseOnEscape
    header: null
    background: Card {}
    Overlay.modal: Rectangle {
        color: Qt.alpha("black", 0.5)
    }

    onOpened: copy.text = qsTr("Copy")

    contentItem: ColumnLayout {
        spacing: 3 * Theme.unit

        Copy {
            text: root.line.startsWith("centipede-node") ? qsTr("Run this on the device") : qsTr("Send them this")
            font: Theme.title
        }

        Note {
            text: root.text + (root.line.startsWith("centipede-node") ? "" : " " + qsTr("They can also paste it into Connect to a live site."))
        }

        TextArea {
            id: shown

            objectName: "invitationLine"
            Layout.fillWidth: true
            text: root.line
            textFormat: TextEdit.PlainText
            readOnly: true
            wrapMode: TextEdit.WrapAnywhere
            padding: 3 * Theme.unit
            font.family: "monospace"
            font.pixelSize: Theme.caption.pixelSize
            Accessible.name: qsTr("The line to run")
            background: Rectangle {
                radius: Theme.radius
                color: Theme.window
                border.color: Theme.line
            }
        }

        RowLayout {
            Layout.alignment: Qt.AlignRight
            spacing: 2 * Theme.unit

            PushButton {
                objectName: "dismiss"
                text: qsTr("Close")
                onClicked: root.close()
            }

            PushButton {
                id: copy

                primary: true
                focus: true
                onClicked: {
                    shown.selectAll();
                    shown.copy();
                    text = qsTr("Copied");
                }
            }
        }
    }
}
