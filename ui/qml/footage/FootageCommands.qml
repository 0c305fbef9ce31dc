import QtQuick
import QtQuick.Controls.Basic
import Centipede.Console

// What the operator can ask for while looking through footage.
Item {
    id: root

    required property Workspace workspace
    required property bool running
    // It is the present task.
    required property bool current
    readonly property Review review: workspace.review
    readonly property Incident incident: workspace.incident
    readonly property bool loaded: current && review.feeds.length > 0
    readonly property list<real> speeds: [0.25, 0.5, 1, 2, 4, 8, 16]
    property bool mapWanted: false
    readonly property bool videoShown: loaded && !mapWanted
    // The next drag on the map draws the area.
    property bool drawing: false

    readonly property Action askWhatHappened: Action {
        text: qsTr("What happened here?")
        shortcut: "Ctrl+I"
        enabled: root.running
        onTriggered: {
            root.wanted();
            root.incident.clear();
            root.mapWanted = true;
            root.drawing = true;
        }
    }
    readonly property Action switchView: Action {
        text: root.videoShown ? qsTr("Show the map") : qsTr("Show the video")
        shortcut: "Ctrl+M"
        enabled: root.loaded
        onTriggered: root.mapWanted = !root.mapWanted
    }
    readonly property Action play: Action {
        text: root.review.playing ? qsTr("Pause") : qsTr("Play")
        shortcut: "K"
        enabled: root.loaded
        onTriggered: root.review.toggle()
    }
    readonly property Action stepBack: Action {
        text: qsTr("One frame back")
        shortcut: ","
        enabled: root.loaded
        onTriggered: root.review.step(false)
    }
    readonly property Action stepOn: Action {
        text: qsTr("One frame on")
        shortcut: "."
        enabled: root.loaded
        onTriggered: root.review.step(true)
    }
    readonly property Action follow: Action {
        text: qsTr("Follow live")
        shortcut: "L"
        enabled: root.loaded
        onTriggered: root.review.follow()
    }
    readonly property Action goTo: Action {
        text: qsTr("Go to a time…")
        shortcut: "Ctrl+G"
        enabled: root.loaded
        onTriggered: timeDialog.ask(root.review.typedPosition())
    }
    readonly property Action markStart: Action {
        text: qsTr("Mark the start here")
        shortcut: "I"
        enabled: root.loaded
        onTriggered: root.review.window.mark(root.review.position, root.review.window.markTo > root.review.position ? root.review.window.markTo : root.review.position + 10000)
    }
    readonly property Action markEnd: Action {
        text: qsTr("Mark the end here")
        shortcut: "O"
        enabled: root.loaded
        onTriggered: root.review.window.mark(root.review.window.marked && root.review.window.markFrom < root.review.position ? root.review.window.markFrom : root.review.position - 10000, root.review.position)
    }

    signal wanted

    function watch(camera: int): void {
        wanted();
        review.add(camera);
        mapWanted = false;
    }

    function playLastMinutes(cameras: list<int>): void {
        incident.play(cameras);
        mapWanted = false;
    }

    // An alert's area: centre, radius and time.
    function investigate(area: var): void {
        wanted();
        incident.placeAt(area.centre, area.radius);
        incident.setTime(area.time);
        mapWanted = true;
    }

    onCurrentChanged: drawing = false

    Binding {
        root.review.watched: root.current
    }

    Message {
        id: timeDialog

        title: qsTr("Go to a time")
        text: qsTr("Give a time of day such as 14:30, or a date and a time. It is local unless it names a zone.")
        prompt: qsTr("Time")
        verb: qsTr("Go")

        onAnswered: answer => problem = root.review.goTo(answer)
    }
}
