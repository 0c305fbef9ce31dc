pragma ComponentBehavior: Bound

import QtQuick
import QtQuick.Layouts
import Centipede.Console

// The cameras under review, side by side. A double click gives one of them all the room.
Rectangle {
    id: root

    required property Review review
    property int enlarged: -1
    readonly property int count: review.feeds.length

    component Caption: Rectangle {
        property alias text: words.text

        width: Math.min(words.implicitWidth + 3 * Theme.unit, parent.width - 14 * Theme.unit)
        height: 5.5 * Theme.unit
        visible: text !== ""
        radius: 3
        color: Qt.alpha(Theme.video, 0.75)

        Copy {
            id: words

            anchors.centerIn: parent
            width: parent.width - 3 * Theme.unit
            color: "white"
            font.family: Theme.caption.family
            font.pixelSize: Theme.caption.pixelSize
            font.features: ({
                    tnum: 1
                })
        }
    }

    color: Theme.window

    onCountChanged: enlarged = -1

    GridLayout {
        anchors.fill: parent
        anchors.margins: Theme.unit
        columns: root.count === 1 || root.enlarged >= 0 || (root.count === 2 && root.width < 1.6 * root.height) ? 1 : 2
        rowSpacing: Theme.unit
        columnSpacing: rowSpacing

        Repeater {
            model: root.review.feeds

            Rectangle {
                id: tile

                required property int index
                required property Feed modelData
                // Short waits, as after a seek, are not worth a word.
                property bool slow: false

                objectName: "tile" + index
                Layout.fillWidth: true
                Layout.fillHeight: true
                Layout.preferredWidth: 1
                Layout.preferredHeight: 1
                visible: root.enlarged < 0 || root.enlarged === index
                color: Theme.video

                Timer {
                    interval: 600
                    running: tile.modelData.waiting && !tile.slow

                    onTriggered: tile.slow = true
                }

                Connections {
                    target: tile.modelData

                    function onChanged(): void {
                        tile.slow = tile.slow && tile.modelData.waiting;
                    }
                }

                VideoSurface {
                    anchors.fill: parent
                    source: tile.modelData
                    opacity: trouble.text === "" ? 1 : 0.3
                    Accessible.role: Accessible.Animation
                    Accessible.name: tile.modelData.label
                }

                TapHandler {
                    onDoubleTapped: root.enlarged = root.enlarged < 0 ? tile.index : -1
                }

                Copy {
                    id: trouble

                    objectName: "tileMessage" + tile.index
                    anchors.centerIn: parent
                    width: tile.width - 10 * Theme.unit
                    text: tile.modelData.message || (tile.slow ? qsTr("Rebuilding from its holders…") : "")
                    color: "white"
                    wrapMode: Text.Wrap
                    horizontalAlignment: Text.AlignHCenter
                }

                Caption {
                    x: 1.5 * Theme.unit
                    anchors.bottom: parent.bottom
                    anchors.bottomMargin: x
                    text: [tile.modelData.label, tile.modelData.timeText].filter(Boolean).join("  ·  ")
                }

                PushButton {
                    objectName: "closeTile" + tile.index
                    anchors.right: parent.right
                    anchors.top: parent.top
                    anchors.margins: Theme.unit
                    implicitHeight: 6 * Theme.unit
                    text: qsTr("Close this camera")
                    glyphOnly: true
                    glyph: Icons.close
                    ink: "white"
                    rest: Qt.alpha(Theme.video, 0.75)

                    // Closing rebuilds these very tiles.
                    onClicked: Qt.callLater(root.review.remove, tile.modelData.camera)
                }
            }
        }
    }
}
