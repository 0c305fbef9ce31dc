pragma ComponentBehavior: Bound

import QtQuick
import Centipede.Console

// When each transfer to an archive will run, with a lane for each link.
Item {
    id: root

    required property ArchiveView archive
    // Each is read once, since every reading copies it.
    readonly property var transfers: Array.from(archive.transfers)
    readonly property var ticks: Array.from(archive.ticks)
    // By ArchiveView.Tone.
    required property list<color> tones
    readonly property real nameWidth: Math.min(44 * Theme.unit, width / 3)
    readonly property real chartWidth: width - nameWidth - 5 * Theme.unit
    readonly property real laneHeight: Math.max(5 * Theme.unit, Math.min(9 * Theme.unit, lanes.height / Math.max(1, archive.lanes.length)))

    Accessible.role: Accessible.Chart
    Accessible.name: qsTr("Schedule of transfers")

    Repeater {
        model: root.ticks.length

        Rectangle {
            id: tick

            required property int index

            x: Math.round(root.nameWidth + root.chartWidth * (root.ticks[index]?.at ?? 0))
            width: 1
            height: lanes.height
            color: Theme.line

            Copy {
                anchors.top: tick.bottom
                anchors.topMargin: 2
                anchors.horizontalCenter: tick.horizontalCenter
                text: root.ticks[tick.index]?.text ?? ""
                font: Theme.caption
                color: Theme.muted
            }
        }
    }

    Flickable {
        id: lanes

        anchors.fill: parent
        anchors.bottomMargin: 5 * Theme.unit
        contentHeight: root.archive.lanes.length * root.laneHeight
        boundsBehavior: Flickable.StopAtBounds
        clip: true

        Repeater {
            model: root.archive.lanes

            Copy {
                required property int index
                required property string modelData

                y: index * root.laneHeight
                width: root.nameWidth - 2 * Theme.unit
                height: root.laneHeight
                text: modelData
                font: Theme.caption
                verticalAlignment: Text.AlignVCenter
            }
        }

        // By their number, so that a bar under the pointer outlasts each second's news.
        Repeater {
            model: root.transfers.length

            Rectangle {
                id: bar

                required property int index
                readonly property var transfer: root.transfers[index]

                objectName: "ganttBar" + index
                x: root.nameWidth + root.chartWidth * (transfer?.from ?? 0)
                y: (transfer?.lane ?? 0) * root.laneHeight + Theme.unit
                width: Math.max(3, root.nameWidth + root.chartWidth * (transfer?.to ?? 0) - x - 1)
                height: root.laneHeight - 2 * Theme.unit
                radius: 2
                color: Qt.alpha(root.tones[transfer?.tone ?? 0], transfer?.from === 0 ? 1 : 0.55)

                Copy {
                    anchors.fill: parent
                    anchors.leftMargin: Theme.unit
                    visible: bar.width > implicitWidth + 2 * Theme.unit
                    text: bar.transfer?.what ?? ""
                    font: Theme.tag
                    color: bar.transfer?.from === 0 ? Theme.accentText : Theme.text
                    verticalAlignment: Text.AlignVCenter
                }

                HoverHandler {
                    onHoveredChanged: hint.bar = hovered ? bar.index : hint.bar === bar.index ? -1 : hint.bar
                }
            }
        }
    }

    Hint {
        id: hint

        property int bar: -1
        readonly property var transfer: root.transfers[bar]

        x: root.nameWidth + root.chartWidth * (transfer?.from ?? 0)
        y: (transfer?.lane ?? 0) * root.laneHeight - lanes.contentY - height
        visible: transfer !== undefined
        text: transfer ? transfer.what + ", " + transfer.when : ""
    }
}
