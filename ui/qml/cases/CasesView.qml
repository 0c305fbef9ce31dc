pragma ComponentBehavior: Bound

import QtQuick
import QtQuick.Layouts
import Centipede.Console

// The page for case files: the drive, messages, and how the drive is stored.
Rectangle {
    id: root

    required property CaseCommands commands
    required property int panelWidth
    readonly property Cases cases: commands.cases
    readonly property bool takesFiles: visible && commands.page === CaseCommands.Page.Files
    // Files are being held over the window.
    property bool offered: false

    component PageTab: Tab {
        required property int page

        Layout.fillHeight: true
        current: root.commands.page === page

        onClicked: root.commands.page = page
    }

    color: Theme.window

    Binding {
        root.cases.browser.watched: root.takesFiles
        root.cases.inbox.watched: root.visible && root.commands.page === CaseCommands.Page.Messages
    }

    Rectangle {
        id: heading

        width: root.width
        height: 12 * Theme.unit
        color: Theme.surface

        RowLayout {
            anchors.fill: parent
            anchors.leftMargin: 6 * Theme.unit
            anchors.rightMargin: 3 * Theme.unit
            spacing: 0

            Copy {
                Layout.rightMargin: 5 * Theme.unit
                text: qsTr("Cases")
                font: Theme.title
            }

            PageTab {
                objectName: "filesTab"
                text: qsTr("Files")
                page: CaseCommands.Page.Files
            }

            PageTab {
                objectName: "messagesTab"
                text: root.cases.inbox.unread > 0 ? qsTr("Messages (%L1)").arg(root.cases.inbox.unread) : qsTr("Messages")
                page: CaseCommands.Page.Messages
            }

            PageTab {
                objectName: "storageTab"
                text: qsTr("Storage")
                page: CaseCommands.Page.Storage
            }

            Copy {
                Layout.fillWidth: true
                Layout.rightMargin: 2 * Theme.unit
                text: root.cases.user.switchable ? qsTr("Acting as") : qsTr("You are %1").arg(root.cases.user.name)
                color: Theme.muted
                horizontalAlignment: Text.AlignRight
            }

            Picker {
                id: acting

                function follow(): void {
                    currentIndex = root.cases.user.people.indexOf(root.cases.user.name);
                }

                objectName: "actingAs"
                Layout.preferredWidth: 36 * Theme.unit
                Layout.rightMargin: Theme.unit
                visible: root.cases.user.switchable
                firstIsNone: false
                model: root.cases.user.people
                Accessible.name: qsTr("Acting as")

                onActivated: root.cases.user.become(currentText)

                Connections {
                    target: root.cases.user

                    function onPeopleChanged(): void {
                        Qt.callLater(acting.follow);
                    }
                }
            }

            PushButton {
                objectName: "addDriveUser"
                visible: enabled
                action: root.commands.addUser
                glyphOnly: true
                glyph: Icons.plus
            }
        }

        Rectangle {
            anchors.bottom: parent.bottom
            width: parent.width
            height: 1
            color: Theme.line
        }
    }

    StackLayout {
        anchors.top: heading.bottom
        anchors.bottom: parent.bottom
        width: root.width
        currentIndex: root.commands.page

        RowLayout {
            spacing: 0

            CaseList {
                Layout.fillWidth: true
                Layout.fillHeight: true
                commands: root.commands
                offered: root.offered
            }

            Rectangle {
                Layout.fillHeight: true
                implicitWidth: 1
                color: Theme.line
            }

            CaseDetails {
                Layout.preferredWidth: Math.max(root.panelWidth, Math.round(root.width / 3))
                Layout.fillHeight: true
                commands: root.commands
            }
        }

        Messages {
            commands: root.commands
            listWidth: root.panelWidth
        }

        Rectangle {
            color: Theme.surface

            CaseStorage {
                anchors.horizontalCenter: parent.horizontalCenter
                width: Math.min(parent.width, 210 * Theme.unit)
                height: parent.height
                inset: 6 * Theme.unit
                commands: root.commands
            }
        }
    }
}
