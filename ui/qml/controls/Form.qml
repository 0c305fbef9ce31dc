pragma ComponentBehavior: Bound

import QtQuick
import QtQuick.Controls.Basic
import QtQuick.Layouts
import Centipede.Console

// A dialog of lines to fill in. It stays open until the desk has done what it asks.
Dialog {
    id: root

    required property Clerk desk
    required property string verb
    property string text
    property string dismissal: qsTr("Cancel")
    // Each has key and name, and may have hint and secret.
    property list<var> fields
    // More controls, beneath the fields.
    default property alias extras: more.data
    property string problem
    property bool waiting: false

    signal submitted(var values)
    signal dropped(url file)

    function ask(values: var): void {
        problem = "";
        waiting = false;
        for (let index = 0; index < fields.length; ++index) {
            (lines.itemAt(index) as Line).text = values[fields[index].key] ?? "";
        }
        open();
        (lines.itemAt(0) as Line)?.take();
    }

    function values(): var {
        const typed = {};
        for (let index = 0; index < fields.length; ++index) {
            typed[fields[index].key] = (lines.itemAt(index) as Line).text;
        }
        return typed;
    }

    function submit(): void {
        if (!waiting) {
            waiting = true;
            submitted(values());
        }
    }

    component Line: RowLayout {
        id: line

        required property var modelData
        property alias text: entry.text

        function take(): void {
            entry.forceActiveFocus();
            entry.selectAll();
        }

        Copy {
            Layout.preferredWidth: 26 * Theme.unit
            text: line.modelData.name
            color: Theme.muted
        }

        Entry {
            id: entry

            objectName: line.modelData.key + "Line"
            Layout.fillWidth: true
            maximumLength: 2000
            placeholderText: line.modelData.hint ?? ""
            echoMode: line.modelData.secret ? TextInput.Password : TextInput.Normal
            Accessible.name: line.modelData.name

            onAccepted: root.submit()
        }
    }

    parent: Overlay.overlay
    anchors.centerIn: parent
    width: 126 * Theme.unit
    padding: 6 * Theme.unit
    modal: true
    focus: true
    closePolicy: Popup.CloseOnEscape
    header: null
    background: Card {}
    Overlay.modal: Rectangle {
        color: Qt.alpha("black", 0.5)

        // What is behind the dialog must not take it.
        DropArea {
            anchors.fill: parent

            onDropped: drop => root.dropped(drop.hasUrls ? drop.urls[0] : "")
        }
    }

    onClosed: {
        for (let index = 0; index < fields.length; ++index) {
            if (fields[index].secret) {
                (lines.itemAt(index) as Line).text = "";
            }
        }
    }

    contentItem: ColumnLayout {
        spacing: 2.5 * Theme.unit

        Connections {
            target: root.desk
            enabled: root.waiting

            function onFinished(problem: string): void {
                root.waiting = false;
                root.problem = problem;
                if (problem === "") {
                    root.close();
                }
            }
        }

        Copy {
            Layout.fillWidth: true
            text: root.title
            font: Theme.title
        }

        Note {
            Layout.bottomMargin: Theme.unit
            text: root.text
        }

        Repeater {
            id: lines

            model: root.fields

            Line {}
        }

        ColumnLayout {
            id: more

            visible: children.length > 0
            spacing: 2 * Theme.unit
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
                objectName: "dismiss"
                text: root.dismissal
                onClicked: root.close()
            }

            PushButton {
                objectName: "goOn"
                text: root.verb
                primary: true
                enabled: !root.waiting
                onClicked: root.submit()
            }
        }
    }
}
