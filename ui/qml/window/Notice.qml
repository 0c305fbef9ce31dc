import QtQuick
import QtQuick.Controls.Basic
import QtQuick.Layouts
import Centipede.Console

// Word of something that happened in the background. Bad news stays longer.
Card {
    id: root

    required property Workspace workspace
    required property Action addReport
    readonly property bool saving: workspace.saver.busy
    readonly property Job job: workspace.reporter.job.busy ? workspace.reporter.job : workspace.cases.transfers.job.busy ? workspace.cases.transfers.job : workspace.baseMaps.job
    property string text
    property bool bad
    property bool ofReport

    visible: text !== "" || saving || job.busy
    implicitWidth: Math.min(row.implicitWidth + 6 * Theme.unit, 140 * Theme.unit)
    implicitHeight: row.implicitHeight + 4 * Theme.unit
    border.color: bad && !saving && !job.busy ? Theme.warning : Theme.line
    Accessible.role: Accessible.AlertMessage
    Accessible.name: message.text

    Connections {
        target: root.workspace.session

        function onNoticed(text: string, bad: bool): void {
            root.text = text;
            root.bad = bad;
            root.ofReport = false;
            fade.restart();
        }
    }

    Connections {
        target: root.workspace.reporter

        function onWritten(): void {
            root.ofReport = true;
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

        JobProgress {
            Layout.preferredWidth: 80 * Theme.unit
            job: root.job
        }

        Note {
            id: message

            objectName: "notice"
            visible: !root.job.busy
            text: root.saving ? qsTr("Saving the footage…") : root.text
            color: Theme.text
        }

        PushButton {
            objectName: "addReportToCase"
            Layout.alignment: Qt.AlignTop
            visible: root.ofReport && enabled && !root.job.busy && !root.saving
            action: root.addReport
            text: qsTr("Add to case…")
        }

        PushButton {
            objectName: "closeNotice"
            Layout.alignment: Qt.AlignTop
            visible: !root.job.busy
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
