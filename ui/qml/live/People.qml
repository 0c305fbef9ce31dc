pragma ComponentBehavior: Bound

import QtQuick
import QtQuick.Layouts
import Centipede.Console

// A live site's users, with their roles and whether footage is sealed to them.
Section {
    id: root

    required property LiveCommands commands
    readonly property LiveDesk desk: commands.desk

    objectName: "people"
    title: qsTr("People")

    Repeater {
        model: root.commands.live.users

        ColumnLayout {
            id: user

            required property var modelData

            spacing: Theme.unit

            RowLayout {
                Copy {
                    Layout.fillWidth: true
                    text: user.modelData.name
                    font: Theme.strong
                }

                Tick {
                    objectName: "reader"
                    text: qsTr("Opens new footage")
                    checked: user.modelData.reader
                    nextCheckState: () => checkState

                    onClicked: root.desk.setReader(user.modelData.name, !user.modelData.reader)
                }

                PushButton {
                    objectName: "removeUser"
                    text: qsTr("Remove")
                    glyphOnly: true
                    glyph: Icons.bin

                    onClicked: {
                        const name = user.modelData.name;
                        root.commands.confirm(qsTr("Remove %1?").arg(name), qsTr("The coordinator and every node refuse them from now on. Footage that they have saved stays with them."), qsTr("Remove"), () => root.desk.removeUser(name));
                    }
                }
            }

            RoleChoice {
                current: user.modelData.rank

                onChosen: index => root.desk.setRank(user.modelData.name, index)
            }
        }
    }

    PushButton {
        objectName: "addUser"
        Layout.fillWidth: true
        action: root.commands.addUser
        glyph: Icons.plus
    }
}
