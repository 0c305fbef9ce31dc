pragma ComponentBehavior: Bound

import QtQuick
import QtQuick.Layouts
import Centipede.Console

// The inspector for looking after a running site.
ScrollPanel {
    id: root

    required property Workspace workspace
    required property LiveCommands commands
    readonly property LiveView live: workspace.live
    readonly property LiveDesk desk: workspace.desk

    component Policy: Setting {
        required property string key

        objectName: key
        enabled: root.live.mayAdminister
        value: root.live.settings[key] ?? ""

        onOffered: text => {
            if (key === "code") {
                root.commands.confirm(qsTr("Change the code to %1?").arg(text), qsTr("With N,K a camera has N holders, and N − K of them may be lost. lrc:K,L,G is cheaper to repair, auto goes by each camera’s priority, and usual is 12,8. Footage keeps the code that it is recorded with, so changing back will not strengthen it."), qsTr("Change"), () => root.desk.setSetting(key, text));
            } else {
                root.desk.setSetting(key, text);
            }
        }
    }

    Note {
        text: root.workspace.session.name
        font: Theme.title
        color: Theme.text
        lineHeight: 1
    }

    Note {
        objectName: "standing"
        text: root.live.standing
    }

    PushButton {
        objectName: "addLiveCamera"
        Layout.fillWidth: true
        visible: enabled
        action: root.commands.addCamera
        glyph: Icons.plus
        primary: !root.workspace.session.planned
    }

    ColumnLayout {
        spacing: 0

        Section {
            id: locks

            objectName: "locks"
            title: root.live.locks.length > 0 ? qsTr("Locked footage (%L1)").arg(root.live.locks.length) : qsTr("Locked footage")

            onUnfolded: Qt.callLater(root.reveal, locks)

            Note {
                visible: root.live.locks.length === 0
                text: qsTr("To lock some, select a camera, or mark a range under Footage.")
            }

            Repeater {
                model: locks.open ? root.live.locks : []

                RowLayout {
                    id: lock

                    required property var modelData

                    ColumnLayout {
                        spacing: 0

                        Note {
                            text: lock.modelData.text
                            color: Theme.text
                        }

                        Note {
                            text: lock.modelData.time
                            font: Theme.caption
                        }
                    }

                    PushButton {
                        objectName: "releaseLock"
                        visible: root.live.mayRelease
                        text: qsTr("Release…")

                        onClicked: {
                            const number = lock.modelData.id;
                            root.commands.confirm(qsTr("Release this lock?"), qsTr("If the footage is past its time, the holders drop it at once."), qsTr("Release"), () => root.desk.release(number));
                        }
                    }
                }
            }
        }

        People {
            id: people

            visible: root.live.mayAdminister
            commands: root.commands

            onUnfolded: Qt.callLater(root.reveal, people)
        }

        Carriers {
            id: carriers

            visible: root.live.active
            commands: root.commands

            onUnfolded: Qt.callLater(root.reveal, carriers)
        }

        Archives {
            id: archives

            visible: root.live.active
            commands: root.commands

            onUnfolded: Qt.callLater(root.reveal, archives)
        }

        Coordination {
            id: coordination

            visible: root.live.active
            commands: root.commands

            onUnfolded: Qt.callLater(root.reveal, coordination)
        }

        Section {
            id: settings

            objectName: "liveSettings"
            visible: root.live.active
            title: qsTr("Settings")

            onUnfolded: Qt.callLater(root.reveal, settings)

            Policy {
                key: "code"
                name: qsTr("Code")
            }

            Policy {
                key: "keep-days"
                name: qsTr("Days to keep")
            }

            Policy {
                key: "replace-minutes"
                name: qsTr("Minutes away")
            }

            Policy {
                key: "scrub-days"
                name: qsTr("Days to scrub")
            }

            Policy {
                key: "repair-mbit"
                name: qsTr("Repair, Mbit/s")
            }

            Policy {
                key: "carry-hours"
                name: qsTr("Hours to carry")
            }

            Policy {
                visible: root.live.mayAdminister
                key: "webhook"
                name: qsTr("Webhook")
                fallback: qsTr("None")
            }

            Note {
                text: qsTr("With 0 days to keep, footage is dropped only for space. A holder that is away for those minutes is replaced. Relays keep what they cannot deliver for those hours.")
                font: Theme.caption
            }
        }

        Section {
            title: qsTr("Fingerprint")
            open: true

            Fingerprint {
                text: root.workspace.session.fingerprint
            }
        }

        Section {
            id: safekeeping

            objectName: "safekeeping"
            visible: root.live.home
            title: qsTr("Keys and backup")

            onUnfolded: Qt.callLater(root.reveal, safekeeping)

            Note {
                text: qsTr("The site’s keys are in %1").arg(root.workspace.session.folder)
            }

            PushButton {
                Layout.fillWidth: true
                action: root.commands.site.kit
            }

            PushButton {
                objectName: "backUp"
                Layout.fillWidth: true
                action: root.commands.site.backUp
            }
        }
    }
}
