pragma ComponentBehavior: Bound

import QtQuick
import QtQuick.Layouts
import Centipede.Console

// What a case file looks like.
Rectangle {
    id: root

    required property CasePreview preview
    readonly property int kind: preview.kind
    readonly property bool pictured: kind === CasePreview.Kind.Image || kind === CasePreview.Kind.Video

    signal unopened

    radius: Theme.radius
    color: pictured ? Theme.video : Theme.window

    onVisibleChanged: {
        if (preview.playing) {
            preview.toggle();
        }
    }

    CaseGrip {
        anchors.fill: parent
        preview: root.preview
    }

    VideoSurface {
        objectName: "casePicture"
        width: root.width
        height: controls.visible ? controls.y : root.height
        visible: root.pictured
        source: root.preview
    }

    Rectangle {
        id: controls

        anchors.bottom: parent.bottom
        width: root.width
        height: Theme.controlHeight
        visible: root.kind === CasePreview.Kind.Video
        color: Theme.raised

        RowLayout {
            anchors.fill: parent
            anchors.rightMargin: 3 * Theme.unit

            PushButton {
                objectName: "playCaseFile"
                text: root.preview.playing ? qsTr("Pause") : qsTr("Play")
                glyphOnly: true
                glyph: root.preview.playing ? Icons.pause : Icons.play

                onClicked: root.preview.toggle()
            }

            Track {
                Layout.fillWidth: true
                to: Math.max(1, root.preview.frameCount - 1)
                stepSize: 1
                value: root.preview.frameIndex
                Accessible.name: qsTr("Position in the video")

                onMoved: root.preview.seek(Math.round(value))
            }
        }
    }

    ScrollPanel {
        anchors.fill: parent
        visible: root.kind === CasePreview.Kind.Text
        inset: 3 * Theme.unit

        Note {
            objectName: "caseText"
            text: root.preview.text || qsTr("It is empty.")
            color: root.preview.text ? Theme.text : Theme.muted
        }
    }

    ColumnLayout {
        anchors.centerIn: parent
        width: root.width - 8 * Theme.unit
        visible: !root.pictured && root.kind !== CasePreview.Kind.Text
        spacing: 2 * Theme.unit

        JobProgress {
            job: root.preview.job
        }

        Note {
            objectName: "previewNote"
            visible: !root.preview.job.busy
            horizontalAlignment: Text.AlignHCenter
            text: root.preview.job.error || (root.kind === CasePreview.Kind.Large ? qsTr("It is large, so it is fetched only if you ask.") : root.kind === CasePreview.Kind.Pdf ? qsTr("A PDF document") : qsTr("This file has no preview. Save it, or drag it out."))
            color: root.preview.job.error ? Theme.dangerText : Theme.muted
        }

        PushButton {
            objectName: "fetchPreview"
            Layout.alignment: Qt.AlignHCenter
            visible: root.kind === CasePreview.Kind.Large && !root.preview.job.busy
            text: root.preview.job.error ? qsTr("Try again") : qsTr("Fetch it")

            onClicked: root.preview.fetch()
        }

        PushButton {
            Layout.alignment: Qt.AlignHCenter
            visible: root.kind === CasePreview.Kind.Pdf
            text: qsTr("Open in your PDF viewer")

            onClicked: {
                if (Qt.openUrlExternally(root.preview.file)) {
                    root.preview.handOut();
                } else {
                    root.unopened();
                }
            }
        }
    }
}
