pragma ComponentBehavior: Bound

import QtQuick
import QtQuick.Controls.Basic
import QtQuick.Layouts
import Centipede.Console

// The messages that have come and gone, and the one that is open.
RowLayout {
    id: root

    required property CaseCommands commands
    required property int listWidth
    readonly property Inbox inbox: commands.cases.inbox
    property string openId
    readonly property var message: inbox.messages.find(each => each.id === openId) ?? {}

    function open(each: var): void {
        openId = each.id;
        if (each.state === "unread") {
            inbox.markRead(each.id);
        }
    }

    function headingOf(each: var): string {
        return each.incoming ? each.other : qsTr("To %1").arg(each.other ?? "");
    }

    function toneOf(state: string): color {
        return state === "unread" ? Theme.accent : state === "read" || state === "delivered" ? Theme.good : state === "posted" ? Theme.muted : Theme.warning;
    }

    spacing: 0

    Rectangle {
        Layout.preferredWidth: root.listWidth
        Layout.fillHeight: true
        color: Theme.surface

        ColumnLayout {
            anchors.fill: parent
            anchors.margins: 3 * Theme.unit
            anchors.topMargin: 4 * Theme.unit
            spacing: 3 * Theme.unit

            RowLayout {
                Layout.fillHeight: false
                spacing: 2 * Theme.unit

                PushButton {
                    objectName: "newMessage"
                    Layout.fillWidth: true
                    action: root.commands.write
                    glyph: Icons.letter
                    primary: true
                }

                PushButton {
                    objectName: "chooseStation"
                    action: root.commands.chooseStation
                }
            }

            Note {
                visible: text !== ""
                text: root.inbox.problem
                color: Theme.warning
            }

            ListView {
                id: list

                objectName: "messageRows"
                Layout.fillWidth: true
                Layout.fillHeight: true
                clip: true
                boundsBehavior: Flickable.StopAtBounds
                model: root.inbox.messages.length
                ScrollBar.vertical: Scroller {}

                delegate: AbstractButton {
                    id: row

                    required property int index
                    readonly property var each: root.inbox.messages[index] ?? {}

                    objectName: "message" + index
                    width: list.width
                    padding: 2.5 * Theme.unit
                    hoverEnabled: true
                    focusPolicy: Qt.StrongFocus
                    Accessible.name: root.headingOf(each)

                    contentItem: GridLayout {
                        columns: 2
                        rowSpacing: Theme.unit

                        Copy {
                            Layout.fillWidth: true
                            text: root.headingOf(row.each)
                            font: row.each.state === "unread" ? Theme.strong : Theme.body
                        }

                        Copy {
                            Layout.alignment: Qt.AlignRight
                            text: row.each.time ?? ""
                            font: Theme.caption
                            color: Theme.muted
                        }

                        Copy {
                            Layout.fillWidth: true
                            text: (row.each.text || row.each.file || "").slice(0, 200).replace(/\s+/g, " ")
                            color: Theme.muted
                        }

                        Pill {
                            objectName: "messageState" + row.index
                            Layout.alignment: Qt.AlignRight
                            opacity: row.each.incoming && row.each.state === "read" ? 0 : 1
                            text: row.each.state ?? ""
                            tone: root.toneOf(text)
                        }
                    }
                    background: Rectangle {
                        radius: Theme.radius
                        color: row.each.id === root.openId ? Qt.alpha(Theme.accent, 0.14) : row.hovered ? Theme.raised : "transparent"

                        FocusRing {
                            anchors.margins: 0
                            visible: row.visualFocus
                        }
                    }

                    onClicked: root.open(each)
                }
            }
        }
    }

    Rectangle {
        Layout.fillHeight: true
        implicitWidth: 1
        color: Theme.line
    }

    Item {
        Layout.fillWidth: true
        Layout.fillHeight: true

        Note {
            anchors.centerIn: parent
            width: Math.min(parent.width, 100 * Theme.unit)
            visible: !page.visible
            horizontalAlignment: Text.AlignHCenter
            text: list.count > 0 ? qsTr("Choose a message to read it.") : qsTr("There are no messages yet. They travel over the cameras, and only their recipient can open them.")
        }

        ScrollPanel {
            id: page

            width: Math.min(parent.width, 190 * Theme.unit)
            height: parent.height
            visible: root.message.id !== undefined
            inset: 6 * Theme.unit

            RowLayout {
                Layout.fillHeight: false
                spacing: 2 * Theme.unit

                ColumnLayout {
                    spacing: Theme.unit

                    Copy {
                        Layout.fillWidth: true
                        text: root.message.incoming ? qsTr("From %1").arg(root.message.other) : root.headingOf(root.message)
                        font: Theme.title
                    }

                    Note {
                        objectName: "messageFate"
                        text: [root.message.time, root.message.explanation].filter(part => part).join(" · ")
                    }
                }

                PushButton {
                    objectName: "reply"
                    visible: root.message.incoming ?? false
                    text: qsTr("Reply…")
                    glyph: Icons.undo

                    onClicked: root.commands.writeTo(root.message.other, "")
                }

                PushButton {
                    objectName: "deleteMessage"
                    text: qsTr("Delete…")
                    glyphOnly: true
                    glyph: Icons.bin

                    onClicked: {
                        const id = root.openId;
                        root.commands.live.confirm(qsTr("Delete the message?"), qsTr("It will be gone from this computer, with its file."), qsTr("Delete"), () => root.inbox.erase(id));
                    }
                }
            }

            TextEdit {
                objectName: "messageText"
                Layout.fillWidth: true
                visible: text !== ""
                text: root.message.text ?? ""
                textFormat: TextEdit.PlainText
                wrapMode: TextEdit.Wrap
                readOnly: true
                font: Theme.body
                color: Theme.text
                selectionColor: Theme.accent
                selectedTextColor: Theme.accentText
            }

            Card {
                Layout.fillWidth: true
                implicitHeight: 13 * Theme.unit
                visible: Boolean(root.message.file)
                floating: false

                RowLayout {
                    anchors.fill: parent
                    anchors.leftMargin: 3 * Theme.unit
                    anchors.rightMargin: 3 * Theme.unit
                    spacing: 3 * Theme.unit

                    Glyph {
                        path: Icons.clip
                        colour: Theme.muted
                    }

                    Copy {
                        Layout.fillWidth: true
                        text: root.message.file ?? ""
                        elide: Text.ElideMiddle
                    }

                    Copy {
                        text: root.message.size ?? ""
                        color: Theme.muted
                    }

                    PushButton {
                        objectName: "saveAttachment"
                        visible: root.message.incoming ?? false
                        text: qsTr("Save…")
                        glyph: Icons.save

                        onClicked: chooser.ask(root.commands.cases.transfers.suggestFile(root.message.file))
                    }
                }
            }
        }
    }

    FileChooser {
        id: chooser

        purpose: FileChooser.Purpose.SaveFile
        title: qsTr("Save the message’s file")
        surface: Theme.surface

        onChosen: url => root.inbox.saveAttachment(root.openId, url)
    }
}
