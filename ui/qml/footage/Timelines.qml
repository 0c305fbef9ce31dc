pragma ComponentBehavior: Bound

import QtQuick
import QtQuick.Layouts
import Centipede.Console

// A ruler, and a lane for each camera. A click or a drag seeks, with Shift it marks a range, the
// wheel zooms, and dragging the ruler pans.
Item {
    id: root

    required property Review review
    readonly property TimeWindow span: review.window
    readonly property int rulerHeight: 6 * Theme.unit
    readonly property int laneHeight: (review.feeds.length > 2 ? 7 : 11) * Theme.unit
    readonly property Feed hovered: pointer.containsMouse && pointer.mouseY > rulerHeight && !pointer.pressed ? review.feeds[Math.floor((pointer.mouseY - rulerHeight) / laneHeight)] ?? null : null
    readonly property real hoveredTime: timeAt(pointer.mouseX)

    function xOf(time: real): real {
        return Math.max(-100, Math.min(lanes.width + 100, (time - span.from) / span.length * lanes.width));
    }

    function timeAt(x: real): real {
        return span.from + Math.max(0, Math.min(1, x / Math.max(1, lanes.width))) * span.length;
    }

    function zoom(factor: real): void {
        span.zoom(factor, Math.max(span.from, Math.min(span.from + span.length, review.position)));
    }

    implicitHeight: rulerHeight + review.feeds.length * laneHeight
    activeFocusOnTab: true
    Accessible.role: Accessible.Slider
    Accessible.name: qsTr("Timeline. Arrow keys seek; plus and minus zoom; space plays.")

    onHoveredChanged: review.thumbnail.want(hovered, hoveredTime)
    onHoveredTimeChanged: review.thumbnail.want(hovered, hoveredTime)

    Keys.onSpacePressed: review.toggle()
    Keys.onLeftPressed: review.seek(review.position - span.length / 50)
    Keys.onRightPressed: review.seek(review.position + span.length / 50)
    Keys.onPressed: event => {
        event.accepted = [Qt.Key_Plus, Qt.Key_Equal, Qt.Key_Minus].includes(event.key);
        if (event.accepted) {
            zoom(event.key === Qt.Key_Minus ? 2 : 0.5);
        }
    }

    Column {
        id: names

        width: 31 * Theme.unit

        Copy {
            objectName: "timelineDay"
            width: names.width - Theme.unit
            height: root.rulerHeight
            text: root.span.dayText
            font: Theme.tag
            color: root.activeFocus ? Theme.accent : Theme.muted
            verticalAlignment: Text.AlignVCenter
        }

        Repeater {
            model: root.review.feeds

            Copy {
                required property Feed modelData

                width: names.width - 2 * Theme.unit
                height: root.laneHeight
                text: modelData.label
                font: Theme.caption
                verticalAlignment: Text.AlignBottom
            }
        }
    }

    Item {
        id: lanes

        objectName: "lanes"
        anchors.fill: parent
        anchors.leftMargin: names.width
        clip: true

        Repeater {
            model: root.span.ticks(root.span.from, root.span.length, lanes.width / (19 * Theme.unit))

            Rectangle {
                id: tick

                required property var modelData

                x: Math.round(root.xOf(modelData.at))
                width: 1
                height: lanes.height
                color: Theme.line

                Copy {
                    x: Theme.unit
                    height: root.rulerHeight
                    visible: tick.x >= 0 && tick.x + x + width <= lanes.width
                    text: tick.modelData.label
                    font: Theme.tag
                    color: Theme.muted
                    verticalAlignment: Text.AlignVCenter
                }
            }
        }

        Rectangle {
            x: root.xOf(root.span.markFrom)
            width: Math.max(2, root.xOf(root.span.markTo) - x)
            height: lanes.height
            visible: root.span.marked
            radius: 2
            color: Qt.alpha(Theme.text, 0.09)
            border.color: Qt.alpha(Theme.text, 0.5)
        }

        Repeater {
            model: root.review.feeds

            TimelineLane {
                id: lane

                required property int index
                required property Feed modelData

                objectName: "lane" + index
                y: root.rulerHeight + index * root.laneHeight + Theme.unit / 2
                width: lanes.width
                height: root.laneHeight - Theme.unit / 2
                feed: modelData
                from: root.span.from
                length: root.span.length
                colours: Theme.map

                Copy {
                    width: lane.width
                    text: lane.modelData.timelineProblem
                    font: Theme.tag
                    color: Theme.warning
                }
            }
        }

        Rectangle {
            x: pointer.mouseX
            width: 1
            height: lanes.height
            visible: root.hovered !== null
            color: Theme.muted
        }

        Rectangle {
            objectName: "playhead"
            x: Math.round(root.xOf(root.review.position)) - 1
            width: 2
            height: lanes.height
            color: Theme.text

            Rectangle {
                x: -3
                width: 8
                height: 8
                radius: 4
                color: Theme.text
            }
        }

        MouseArea {
            id: pointer

            property real anchorTime
            property real lastX
            property bool marking
            property bool panning

            anchors.fill: parent
            hoverEnabled: true
            preventStealing: true
            cursorShape: mouseY <= root.rulerHeight ? Qt.OpenHandCursor : Qt.ArrowCursor

            onPressed: mouse => {
                root.forceActiveFocus();
                anchorTime = root.timeAt(mouse.x);
                lastX = mouse.x;
                marking = (mouse.modifiers & Qt.ShiftModifier) !== 0;
                panning = !marking && mouse.y <= root.rulerHeight;
                if (!marking && !panning) {
                    root.review.seek(anchorTime);
                }
            }
            onPositionChanged: mouse => {
                if (pressed && marking) {
                    root.span.mark(anchorTime, root.timeAt(mouse.x));
                } else if (pressed && panning) {
                    root.span.pan((lastX - mouse.x) / width * root.span.length);
                } else if (pressed) {
                    root.review.seek(root.timeAt(Math.min(mouse.x, width - 1)));
                }
                lastX = mouse.x;
            }
            onWheel: wheel => {
                if (wheel.angleDelta.x !== 0 || (wheel.modifiers & Qt.ShiftModifier)) {
                    root.span.pan(-(wheel.angleDelta.x || wheel.angleDelta.y) / 1200 * root.span.length);
                } else {
                    root.span.zoom(Math.pow(1.5, -wheel.angleDelta.y / 120), root.timeAt(wheel.x));
                }
            }
        }
    }

    Rectangle {
        objectName: "timelinePreview"
        x: Math.max(0, Math.min(root.width - width, lanes.x + pointer.mouseX - width / 2))
        y: -height
        width: 56 * Theme.unit
        height: preview.implicitHeight + 3 * Theme.unit
        visible: root.hovered !== null
        radius: Theme.radius
        color: Theme.raised
        border.color: Theme.line

        ColumnLayout {
            id: preview

            x: 1.5 * Theme.unit
            y: x
            width: parent.width - 2 * x
            spacing: Theme.unit / 2

            VideoSurface {
                objectName: "thumbnail"
                Layout.fillWidth: true
                Layout.preferredHeight: preview.width * 9 / 16
                visible: root.review.thumbnail.shown
                source: root.review.thumbnail
            }

            Copy {
                text: root.review.textOf(root.hoveredTime)
                font: Theme.caption
            }

            Note {
                objectName: "previewState"
                text: root.hovered?.describeAt(root.hoveredTime) ?? ""
                font: Theme.caption
                lineHeight: 1
            }
        }
    }
}
