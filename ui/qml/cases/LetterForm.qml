pragma ComponentBehavior: Bound

import QtQuick
import QtQuick.Controls.Basic
import QtQuick.Layouts
import Centipede.Console

// Writes a message, with a file or a clip if wanted. A draft stays until it is sent.
Form {
    id: root

    required property Cases cases
    property url file
    // With any of these, it sends that range of the chosen one's footage.
    property list<int> cameras
    property var range

    function write(person: string, attachment: url): void {
        file = attachment;
        cameras = [];
        recipient.currentIndex = Math.max(0, cases.user.others.indexOf(person || recipient.currentText));
        ask({});
        body.forceActiveFocus();
    }

    function writeWithClip(shown: list<int>, marked: var): void {
        write("", "");
        range = marked;
        cameras = Array.from(shown);
    }

    component Label: Copy {
        Layout.preferredWidth: 14 * Theme.unit
        color: Theme.muted
    }

    desk: cases.inbox
    title: qsTr("New message")
    text: cases.user.others.length > 0 ? qsTr("Only they can open it. If they are out of reach, relays carry it to them.") : cases.user.switchable ? qsTr("There is no one to write to yet. Add a user, at the top of Cases.") : qsTr("There is no one to write to yet. Invite someone, under Site.")
    verb: qsTr("Send")

    onSubmitted: {
        if (cameras.length > 0) {
            cases.inbox.sendClip(recipient.currentText, body.text, cameras[camera.currentIndex], range);
        } else {
            cases.inbox.send(recipient.currentText, body.text, file);
        }
    }
    onDropped: attachment => file = attachment
    onClosed: {
        if (waiting) {
            cases.inbox.sending.cancel();
        }
    }
    onWaitingChanged: Qt.callLater(() => {
        if (!root.waiting && !root.opened && root.problem === "") {
            body.clear();
        }
    })

    RowLayout {
        Connections {
            target: root.cases.user

            function onChanged(): void {
                body.clear();
            }
        }

        Label {
            text: qsTr("To")
        }

        Picker {
            id: recipient

            objectName: "recipient"
            Layout.fillWidth: true
            firstIsNone: false
            model: root.cases.user.others
            Accessible.name: qsTr("To")
        }
    }

    ScrollView {
        Layout.fillWidth: true
        Layout.preferredHeight: 32 * Theme.unit

        TextArea {
            id: body

            objectName: "letterText"
            textFormat: TextEdit.PlainText
            wrapMode: TextEdit.Wrap
            padding: 2.5 * Theme.unit
            leftPadding: padding
            placeholderText: qsTr("Your message")
            placeholderTextColor: Theme.muted
            KeyNavigation.priority: KeyNavigation.BeforeItem
            KeyNavigation.tab: attach
            Accessible.name: placeholderText

            background: Rectangle {
                radius: Theme.radius
                color: Theme.window
                border.color: body.activeFocus ? Theme.accent : Theme.line
            }
        }
    }

    RowLayout {
        visible: root.cameras.length > 0

        Label {
            text: qsTr("Clip")
        }

        Picker {
            id: camera

            Layout.fillWidth: true
            firstIsNone: false
            model: root.cases.inbox.labelsOf(root.cameras)
            Accessible.name: qsTr("Camera")
        }
    }

    Note {
        visible: root.cameras.length > 0
        text: qsTr("From %1 to %2").arg(root.range?.from ?? "").arg(root.range?.to ?? "")
    }

    RowLayout {
        visible: root.cameras.length === 0
        spacing: 2 * Theme.unit

        PushButton {
            id: attach

            objectName: "attach"
            text: root.file.toString() === "" ? qsTr("Attach a file…") : qsTr("Remove the file")
            glyph: root.file.toString() === "" ? Icons.clip : Icons.close

            onClicked: {
                if (root.file.toString() === "") {
                    chooser.ask("");
                } else {
                    root.file = "";
                }
            }
        }

        Copy {
            objectName: "attached"
            Layout.fillWidth: true
            text: root.cases.transfers.nameOf(root.file)
            elide: Text.ElideMiddle
        }

        FileChooser {
            id: chooser

            title: qsTr("Choose a file to send")
            surface: Theme.surface

            onChosen: url => root.file = url
        }
    }

    Meter {
        Layout.fillWidth: true
        visible: root.waiting
        value: root.cases.inbox.sending.progress
    }
}
