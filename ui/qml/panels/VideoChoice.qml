import QtQuick
import QtQuick.Layouts
import Centipede.Console

// What emulated cameras will record, and how many of them will run.
ColumnLayout {
    id: root

    required property Session session
    required property int count
    readonly property bool own: session.video.toString() !== ""

    Layout.fillHeight: false
    spacing: Theme.unit

    RowLayout {
        spacing: Theme.unit

        Copy {
            objectName: "videoChosen"
            Layout.fillWidth: true
            text: root.own ? qsTr("Emulate on %1").arg(decodeURIComponent(root.session.video.toString().split("/").pop())) : qsTr("Emulate on the sample video")
            elide: Text.ElideMiddle
            color: Theme.muted
        }

        PushButton {
            objectName: "chooseVideo"
            implicitHeight: 7 * Theme.unit
            text: root.own ? qsTr("Use the sample") : qsTr("Use my own…")

            onClicked: root.own ? root.session.video = "" : dialog.ask("")
        }
    }

    Note {
        visible: root.count > root.session.mostEmulated
        text: qsTr("This machine will emulate %L1 of these cameras, drawn at random.").arg(root.session.mostEmulated)
        font: Theme.caption
    }

    FileChooser {
        id: dialog

        title: qsTr("Choose a video for the cameras to record")
        filters: [qsTr("Videos (*.mp4 *.mkv *.mov *.avi *.ts *.m4v)"), qsTr("All files (*)")]
        surface: Theme.surface

        onChosen: url => root.session.video = url
    }
}
