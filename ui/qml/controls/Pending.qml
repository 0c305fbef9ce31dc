import QtQuick
import QtQuick.Layouts
import Centipede.Console

// Stands in for a result that takes time: its progress, or why there is none and a way to retry.
ColumnLayout {
    id: root

    required property Job job

    signal retried

    width: 90 * Theme.unit
    spacing: 3 * Theme.unit

    JobProgress {
        job: root.job
    }

    Note {
        visible: text !== ""
        text: root.job.error
        color: Theme.dangerText
        horizontalAlignment: Text.AlignHCenter
    }

    PushButton {
        Layout.alignment: Qt.AlignHCenter
        visible: !root.job.busy
        text: qsTr("Work it out")

        onClicked: root.retried()
    }
}
