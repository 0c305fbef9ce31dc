import QtQuick
import QtQuick.Controls.Basic
import QtQuick.Layouts
import Centipede.Console

// A dialog that says something and, if it has a `verb`, asks whether to go on.
Dialog {
    id: root

    property string text
    property string verb

    anchors.centerIn: Overlay.overlay
    width: 110 * Theme.unit
    padding: 6 * Theme.unit
    modal: true
    focus: true
    header: null
    background: Card {}
    Overlay.modal: Rectangle {
        color: Qt.alpha("black", 0.5)
    }

    contentItem: ColumnLayout {
        spacing: 3 * Theme.unit

        Copy {
            text: root.title
            font: Theme.title
        }

        Note {
            text: root.text
        }

        RowLayout {
            Layout.alignment: Qt.AlignRight
            Layout.topMargin: 2 * Theme.unit
            spacing: 2 * Theme.unit

            PushButton {
                text: root.verb === "" ? qsTr("Close") : qsTr("Cancel")
                focus: true
                onClicked: root.reject()
            }

            PushButton {
                visible: root.verb !== ""
                text: root.verb
                primary: true
                onClicked: root.accept()
            }
        }
    }
}
