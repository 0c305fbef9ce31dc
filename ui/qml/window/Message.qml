import QtQuick
import QtQuick.Controls.Basic
import QtQuick.Layouts
import Centipede.Console

// A dialog that says something and, if it has a `verb`, asks whether to go on. With a `prompt` it
// asks for a line of text too, and stays open while `answered` sets a `problem`.
Dialog {
    id: root

    property string text
    property string verb
    property string prompt
    property string problem

    signal answered(string answer)

    function ask(suggestion: string): void {
        problem = "";
        entry.text = suggestion;
        entry.selectAll();
        open();
        entry.forceActiveFocus();
    }

    function goOn(): void {
        answered(entry.text);
        if (problem === "") {
            accept();
        }
    }

    parent: Overlay.overlay
    anchors.centerIn: parent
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

        Entry {
            id: entry

            Layout.fillWidth: true
            visible: root.prompt !== ""
            maximumLength: 2000
            placeholderText: root.prompt

            onAccepted: root.goOn()
        }

        Note {
            objectName: "dialogProblem"
            visible: text !== ""
            text: root.problem
            color: Theme.dangerText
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
                objectName: "goOn"
                visible: root.verb !== ""
                text: root.verb
                primary: true
                onClicked: root.goOn()
            }
        }
    }
}
