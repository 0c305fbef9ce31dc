import QtQuick
import QtQuick.Layouts
import Centipede.Console

// The selected camera's footage, with its controls.
ColumnLayout {
    id: root

    required property Player player
    required property Commands commands
    property bool enlarged: false
    readonly property bool playable: player.frameCount > 0 && player.mode !== Player.Mode.Failed
    readonly property bool tailing: player.following && player.mode === Player.Mode.Playing

    spacing: Theme.unit

    Rectangle {
        Layout.fillWidth: true
        Layout.fillHeight: root.enlarged
        Layout.preferredHeight: root.enlarged ? -1 : Math.max(Math.round(width * 9 / 16), trouble.implicitHeight + 6 * Theme.unit)
        color: root.player.mode === Player.Mode.Failed ? Theme.raised : Theme.video

        VideoSurface {
            objectName: root.enlarged ? "largeVideo" : "video"
            anchors.fill: parent
            visible: root.playable
            source: root.player
            Accessible.role: Accessible.Animation
            Accessible.name: qsTr("The camera’s footage")

            TapHandler {
                onDoubleTapped: root.commands.enlargeVideo.trigger()
            }
        }

        Rectangle {
            anchors.right: parent.right
            anchors.bottom: parent.bottom
            anchors.margins: 1.5 * Theme.unit
            visible: root.player.timeText !== ""
            width: clock.implicitWidth + 3 * Theme.unit
            height: 5 * Theme.unit
            radius: 3
            color: Qt.alpha(Theme.video, 0.75)

            Copy {
                id: clock

                anchors.centerIn: parent
                text: root.player.timeText
                color: "white"
                font.family: Theme.tag.family
                font.pixelSize: Theme.tag.pixelSize
                font.features: ({
                        tnum: 1
                    })
            }
        }

        Copy {
            anchors.centerIn: parent
            visible: root.player.mode !== Player.Mode.Failed && root.player.timeText === ""
            text: qsTr("Rebuilding from its holders…")
            color: "#aab3c0"
        }

        ColumnLayout {
            id: trouble

            anchors.centerIn: parent
            width: Math.min(parent.width - 8 * Theme.unit, 100 * Theme.unit)
            visible: root.player.mode === Player.Mode.Failed
            spacing: 2 * Theme.unit

            Glyph {
                Layout.alignment: Qt.AlignHCenter
                size: 6 * Theme.unit
                path: Icons.alert
                colour: Theme.dangerText
            }

            Note {
                objectName: "videoMessage"
                text: root.player.message
                color: Theme.text
                horizontalAlignment: Text.AlignHCenter
            }

            PushButton {
                Layout.alignment: Qt.AlignHCenter
                text: qsTr("Try again")

                onClicked: root.player.reload()
            }
        }
    }

    RowLayout {
        Layout.fillHeight: false
        spacing: Theme.unit

        PushButton {
            objectName: root.enlarged ? "" : "playButton"
            action: root.commands.play
            glyphOnly: true
            glyph: root.player.mode === Player.Mode.Playing ? Icons.pause : root.player.mode === Player.Mode.Ended ? Icons.again : Icons.play
        }

        Track {
            Layout.fillWidth: true
            Layout.rightMargin: Theme.unit
            visible: !root.tailing
            enabled: root.playable
            to: Math.max(1, root.player.frameCount - 1)
            stepSize: 1
            value: root.player.frameIndex
            Accessible.name: qsTr("Position in the footage")

            onMoved: root.player.seek(Math.round(value))
        }

        Copy {
            Layout.fillWidth: true
            visible: root.tailing
            text: qsTr("Following the recording")
            color: Theme.muted
        }

        PushButton {
            action: root.commands.saveFootage
            glyphOnly: true
            glyph: Icons.save
        }

        PushButton {
            objectName: root.enlarged ? "" : "enlargeButton"
            action: root.commands.enlargeVideo
            glyphOnly: true
            glyph: root.enlarged ? Icons.close : Icons.enlarge
        }
    }
}
