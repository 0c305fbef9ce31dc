pragma ComponentBehavior: Bound

import QtQuick
import QtQuick.Layouts
import Centipede.Console

// A live site's vehicles.
Section {
    id: root

    required property LiveCommands commands

    objectName: "carriers"
    title: qsTr("Carriers")

    Note {
        text: qsTr("Cameras that are cut off shelter each other’s footage. A carrier is a vehicle that brings it out.")
    }

    Repeater {
        model: root.open ? root.commands.live.carriers : []

        Member {}
    }

    PushButton {
        objectName: "addCarrier"
        Layout.fillWidth: true
        visible: enabled
        action: root.commands.addCarrier
    }
}
