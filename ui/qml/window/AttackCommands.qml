import QtQuick
import QtQuick.Controls.Basic
import Centipede.Console

// The commands that place a drill's attack, run it and undo it.
Item {
    id: root

    required property Session session
    required property Drill drill
    // A site or a plan is on the map.
    required property bool open
    required property bool drilling
    // With cameras destroyed, a click plays one, unless the operator has asked to place an attack.
    property bool armed: false
    readonly property bool placing: drilling && session.planned && !drill.placed && !drill.busy && (armed || drill.destroyed === 0)

    readonly property Action placeAttack: Action {
        text: qsTr("Place an attack in the middle of the map")
        shortcut: "Ctrl+D"
        enabled: root.open && root.session.planned && !root.drill.busy
        onTriggered: root.wanted()
    }
    readonly property Action addDisc: Action {
        text: qsTr("Add a disc")
        enabled: root.drill.placed && root.drill.wouldDestroy > 0 && !root.drill.busy
        onTriggered: {
            root.drill.keepDisc();
            root.armed = true;
        }
    }
    readonly property Action findWeakest: Action {
        text: qsTr("Find the weakest spot")
        enabled: root.open && root.session.planned && !root.drill.busy
        onTriggered: {
            root.wanted();
            root.drill.placeOnWeakestSpot();
        }
    }
    readonly property Action findWeakestPair: Action {
        text: qsTr("Find the weakest two spots")
        enabled: root.findWeakest.enabled
        onTriggered: {
            root.wanted();
            root.drill.placeOnWeakestPair();
        }
    }
    readonly property Action runAttack: Action {
        text: qsTr("Run the attack")
        shortcut: "Ctrl+R"
        enabled: root.drilling && root.drill.wouldDestroy > 0 && !root.drill.busy
        onTriggered: {
            root.wanted();
            root.drill.run();
        }
    }
    readonly property Action clearAttack: Action {
        text: qsTr("Remove the attack")
        shortcut: "Ctrl+Shift+D"
        enabled: (root.drill.placed || root.drill.kept.length > 0) && !root.drill.busy
        onTriggered: root.drill.clear()
    }
    readonly property Action restore: Action {
        text: qsTr("Restore")
        shortcut: "Ctrl+Shift+R"
        enabled: root.open && root.drill.destroyed > 0 && !root.drill.busy
        onTriggered: root.drill.restore()
    }

    signal wanted

    function disarm(): void {
        armed = armed && placing;
    }

    onPlacingChanged: Qt.callLater(disarm)
}
