pragma ComponentBehavior: Bound

import QtQuick
import QtQuick.Layouts
import Centipede.Console

// Under the video: the controls that play it, and the timelines.
Rectangle {
    id: root

    required property Commands commands
    readonly property FootageCommands footage: commands.footage
    readonly property Review review: footage.review
    readonly property bool roomy: width > 200 * Theme.unit

    implicitHeight: column.implicitHeight + 4 * Theme.unit
    color: Theme.surface

    ColumnLayout {
        id: column

        x: 3 * Theme.unit
        y: 2 * Theme.unit
        width: root.width - 2 * x
        spacing: Theme.unit

        RowLayout {
            spacing: Theme.unit

            PushButton {
                objectName: "stepBack"
                action: root.footage.stepBack
                glyphOnly: true
                glyph: Icons.stepBack
            }

            PushButton {
                objectName: "playReview"
                action: root.footage.play
                primary: true
                glyphOnly: true
                glyph: root.review.playing ? Icons.pause : Icons.play
            }

            PushButton {
                objectName: "stepOn"
                action: root.footage.stepOn
                glyphOnly: true
                glyph: Icons.stepOn
            }

            Picker {
                objectName: "speed"
                Layout.preferredWidth: 19 * Theme.unit
                implicitHeight: Theme.controlHeight
                firstIsNone: false
                model: root.footage.speeds.map(speed => qsTr("%L1×").arg(speed))
                currentIndex: root.footage.speeds.indexOf(root.review.speed)
                Accessible.name: qsTr("Speed")

                onActivated: index => root.review.speed = root.footage.speeds[index]
            }

            PushButton {
                objectName: "position"
                Layout.preferredWidth: Math.ceil(implicitWidth / 16) * 16
                action: root.footage.goTo
                text: root.review.positionText
                Accessible.name: action.text
            }

            PushButton {
                objectName: "followLive"
                action: root.footage.follow
                text: qsTr("Live")
                glyph: Icons.live
                ink: root.review.following ? Theme.good : Theme.text
                Accessible.checked: root.review.following
            }

            Item {
                Layout.fillWidth: true
            }

            PushButton {
                objectName: "switchView"
                action: root.footage.switchView
                glyphOnly: true
                glyph: root.footage.videoShown ? Icons.map : Icons.camera
            }

            PushButton {
                objectName: "lockRange"
                visible: root.commands.workspace.live.mayOperate
                text: qsTr("Lock…")
                glyphOnly: !root.roomy
                glyph: Icons.lock

                onClicked: root.commands.live.askToLock(root.review.cameras, root.review.chosenRange())
            }

            PushButton {
                objectName: "addRangeToCase"
                action: root.commands.cases.addRange
                glyphOnly: true
                glyph: Icons.briefcase
            }

            PushButton {
                objectName: "exportRange"
                action: root.commands.evidence.exportFootage
                text: qsTr("Export…")
                glyphOnly: !root.roomy
                glyph: Icons.seal
            }
        }

        Timelines {
            id: timelines

            Layout.fillWidth: true
            review: root.review
        }

        RowLayout {
            spacing: Theme.unit

            Repeater {
                model: [qsTr("Healthy"), qsTr("Degraded"), qsTr("Lost"), qsTr("Expired"), qsTr("Locked")]

                RowLayout {
                    id: key

                    required property int index
                    required property string modelData

                    Layout.fillWidth: false
                    Layout.rightMargin: Theme.unit
                    spacing: Theme.unit

                    TimelineLane {
                        Layout.preferredWidth: 14
                        Layout.preferredHeight: 9
                        swatch: key.index
                        colours: Theme.map
                    }

                    Copy {
                        text: key.modelData
                        font: Theme.tag
                        color: Theme.muted
                    }
                }
            }

            Copy {
                objectName: "markText"
                Layout.fillWidth: true
                text: root.review.window.marked ? qsTr("Marked: %1").arg(root.review.window.markText) : qsTr("Shift and drag marks a range")
                font: Theme.tag
                color: root.review.window.marked ? Theme.text : Theme.muted
                horizontalAlignment: Text.AlignRight
            }

            PushButton {
                visible: root.review.window.marked
                implicitHeight: 6 * Theme.unit
                text: qsTr("Remove the mark")
                glyphOnly: true
                glyph: Icons.close

                onClicked: root.review.window.mark(0, 0)
            }

            PushButton {
                objectName: "timelineOut"
                Layout.leftMargin: 2 * Theme.unit
                implicitHeight: 6 * Theme.unit
                text: qsTr("Zoom out")
                glyphOnly: true
                glyph: Icons.minus

                onClicked: timelines.zoom(3)
            }

            PushButton {
                objectName: "timelineIn"
                implicitHeight: 6 * Theme.unit
                text: qsTr("Zoom in")
                glyphOnly: true
                glyph: Icons.plus

                onClicked: timelines.zoom(1 / 3)
            }
        }
    }
}
