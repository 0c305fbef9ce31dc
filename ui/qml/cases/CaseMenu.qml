import QtQuick.Controls.Basic
import Centipede.Console

PlainMenu {
    id: root

    required property CaseCommands commands

    title: qsTr("&Cases")

    MenuEntry {
        action: root.commands.addFiles
    }
    MenuEntry {
        action: root.commands.addFolder
    }
    MenuEntry {
        action: root.commands.makeFolder
    }
    MenuEntry {
        action: root.commands.watchFolder
    }
    MenuSeparator {}
    MenuEntry {
        action: root.commands.addRange
    }
    MenuEntry {
        action: root.commands.addReport
    }
    MenuSeparator {}
    MenuEntry {
        action: root.commands.write
    }
    MenuEntry {
        action: root.commands.sendRange
    }
    MenuEntry {
        action: root.commands.chooseStation
    }
}
