import QtQuick
import QtQuick.Layouts
import Centipede.Console

// A named value to type over. Enter, or leaving it, offers the text; a refusal shows beneath.
ColumnLayout {
    id: root

    required property string name
    required property string value
    // What holds while it is empty.
    property string fallback
    property string problem

    signal offered(string text)

    function revert(): void {
        entry.text = value;
        entry.cursorPosition = 0;
        problem = "";
    }

    Layout.fillWidth: true
    spacing: Theme.unit

    onValueChanged: revert()
    onVisibleChanged: revert()

    RowLayout {
        Copy {
            Layout.preferredWidth: 26 * Theme.unit
            text: root.name
            color: Theme.muted
        }

        Entry {
            id: entry

            objectName: root.objectName + "Entry"
            Layout.fillWidth: true
            implicitHeight: 7 * Theme.unit
            maximumLength: 2000
            placeholderText: root.fallback
            opacity: enabled ? 1 : 0.6
            Accessible.name: root.name

            onEditingFinished: {
                if (text !== root.value) {
                    root.offered(text);
                }
                if (root.problem === "" || text === root.value) {
                    root.revert();
                }
            }
            // Back to the window, so that its own undo and delete keys work again.
            onAccepted: Qt.callLater(() => entry.focus = root.problem !== "")
            Keys.onShortcutOverride: event => event.accepted = event.key === Qt.Key_Escape
            Keys.onEscapePressed: {
                root.revert();
                focus = false;
            }
        }
    }

    Note {
        objectName: root.objectName + "Problem"
        visible: text !== ""
        text: root.problem
        font: Theme.caption
        color: Theme.dangerText
    }
}
