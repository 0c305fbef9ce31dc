import QtQuick
import QtQuick.Layouts
import Centipede.Console

// Word of something that happened in the background. Bad news stays longer.
Card {
    id: root

    required property Workspace workspace
    readonly property bool saving: workspace.saver.busy
    property string text
    property bool bad

    visible: text !== "" || saving
    implicitWidth: Math.min(row.implicitWidth + 6 * Theme.unit, 140 * Theme.unit)
    implicitHeight: row.implicitHeight + 4 * Theme.unit
    border.color: bad && !saving ? Theme.warning : Theme.line
    Accessible.role: Accessible.AlertMessage
    Accessible.name: message.text

    Connections {
        target: root.workspace.session

        function onNoticed(text: string, bad: bool): void {
            root.text = text;
            root.bad = bad;
            fade.restart();
        }
    }

    Timer {
        id: fade

        interval: root.bad ? 30000 : 8000
        onTriggered: root.text = ""
    }

    RowLayout {
        id: row

        x: 4 * Theme.unit
        y: 2 * Theme.unit
        width: root.width - 6 * Theme.unit
        spacing: 2 * Theme.unit

        Note {
            id: message

            objectName: "notice"
            text: root.saving ? qsTr("Saving the footage…") : root.text
            color: Theme.text
        }

        PushButton {
            Layout.alignment: Qt.AlignTop
            text: root.saving ? qsTr("Cancel") : qsTr("Dismiss")
            glyphOnly: !root.saving
            glyph: root.saving ? "" : Icons.close

            onClicked: {
                root.workspace.saver.cancel();
                root.text = "";
            }
        }
    }
}
