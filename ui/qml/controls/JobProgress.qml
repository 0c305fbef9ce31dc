import QtQuick
import QtQuick.Layouts
import Centipede.Console

// How far some work has got, and a way to stop it.
RowLayout {
    id: root

    required property Job job

    Layout.fillWidth: true
    Layout.fillHeight: false
    visible: job.busy
    spacing: 2 * Theme.unit

    ColumnLayout {
        spacing: 1.5 * Theme.unit

        Copy {
            Layout.fillWidth: true
            text: root.job.stage + "…"
            color: Theme.muted
        }

        Meter {
            Layout.fillWidth: true
            value: root.job.progress
            Accessible.role: Accessible.ProgressBar
            Accessible.name: root.job.stage
        }
    }

    PushButton {
        objectName: "cancelJob"
        text: qsTr("Cancel")

        onClicked: root.job.cancel()
    }
}
