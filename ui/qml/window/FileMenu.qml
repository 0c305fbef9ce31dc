pragma ComponentBehavior: Bound

import QtQuick
import QtQuick.Controls.Basic
import Centipede.Console

// What can be opened and saved, with the recent sites and plans.
PlainMenu {
    id: root

    required property Commands commands

    signal restartWanted

    title: qsTr("&File")

    MenuEntry {
        action: root.commands.showWelcome
    }
    MenuEntry {
        action: root.commands.importList
    }
    MenuEntry {
        action: root.commands.plan.openPlan
    }
    MenuEntry {
        action: root.commands.openSite
    }
    PlainMenu {
        id: plans

        title: qsTr("Recent plans")
        enabled: root.commands.workspace.editor.store.recent.length > 0

        Instantiator {
            model: root.commands.workspace.editor.store.recent
            delegate: MenuEntry {
                required property var modelData

                text: modelData.title
                onTriggered: Qt.callLater(root.commands.workspace.open, modelData.path)
            }

            onObjectAdded: (index, entry) => plans.insertItem(index, entry as Item)
            onObjectRemoved: (index, entry) => plans.removeItem(entry as Item)
        }
    }
    PlainMenu {
        id: recent

        title: qsTr("Recent sites")
        enabled: root.commands.session.recentFolders.length > 0

        Instantiator {
            model: root.commands.session.recentFolders
            delegate: MenuEntry {
                required property string modelData

                text: modelData
                // Opening a site rebuilds this very menu.
                onTriggered: Qt.callLater(root.commands.session.openFolder, modelData)
            }

            onObjectAdded: (index, entry) => recent.insertItem(index, entry as Item)
            onObjectRemoved: (index, entry) => recent.removeItem(entry as Item)
        }
    }
    MenuSeparator {}
    MenuEntry {
        action: root.commands.openTown
    }
    MenuEntry {
        action: root.commands.openChangsha
    }
    MenuEntry {
        text: qsTr("Start this sample afresh…")
        enabled: root.commands.session.sample
        onTriggered: root.restartWanted()
    }
    MenuSeparator {}
    MenuEntry {
        action: root.commands.plan.save
    }
    MenuEntry {
        action: root.commands.plan.saveAs
    }
    MenuEntry {
        action: root.commands.plan.report
    }
    MenuSeparator {}
    MenuEntry {
        action: root.commands.closeSite
    }
    MenuEntry {
        action: Action {
            text: qsTr("Quit")
            shortcut: "Ctrl+Q"
            onTriggered: root.commands.quit()
        }
    }
}
