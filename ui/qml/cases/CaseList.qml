pragma ComponentBehavior: Bound

import QtQuick
import QtQuick.Controls.Basic
import QtQuick.Layouts
import Centipede.Console

// One folder of the drive, and the way to it.
Item {
    id: root

    required property CaseCommands commands
    required property bool offered
    readonly property Cases cases: commands.cases
    readonly property CaseBrowser browser: cases.browser
    readonly property list<string> steps: browser.folder.split("/").filter(step => step !== "")
    readonly property bool roomy: width > 190 * Theme.unit

    function goUpTo(depth: int): void {
        const names = Array.from(steps);
        browser.openFolder("/" + names.slice(0, depth).join("/"));
        if (depth < names.length) {
            browser.choose("/" + names.slice(0, depth + 1).join("/"));
        }
    }

    function move(by: int): void {
        const next = Math.max(0, Math.min(list.count - 1, browser.entries.findIndex(entry => entry.path === browser.chosen.path) + by));
        if (list.count > 0) {
            browser.choose(browser.entries[next].path);
            list.positionViewAtIndex(next, ListView.Contain);
        }
    }

    component Cell: Copy {
        color: Theme.muted
    }

    component Heading: Cell {
        font: Theme.caption
    }

    // A new count would otherwise scroll the list to its top.
    Connections {
        target: root.browser

        function onEntriesChanged(): void {
            const scrolled = list.contentY - list.originY;
            list.model = root.browser.entries.length;
            list.forceLayout();
            list.contentY = list.originY + Math.max(0, Math.min(scrolled, list.contentHeight - list.height));
        }
    }

    ColumnLayout {
        anchors.fill: parent
        anchors.margins: 4 * Theme.unit
        anchors.bottomMargin: 3 * Theme.unit
        spacing: 2 * Theme.unit

        RowLayout {
            Layout.fillHeight: false
            spacing: 2 * Theme.unit

            PushButton {
                objectName: "folderUp"
                text: qsTr("Up one folder")
                glyphOnly: true
                glyph: Icons.up
                enabled: root.steps.length > 0

                onClicked: root.goUpTo(root.steps.length - 1)
            }

            Copy {
                objectName: "folderShown"
                Layout.fillWidth: true
                text: root.steps.length === 0 ? qsTr("All cases") : root.steps.join("  ›  ")
                font: Theme.strong
                elide: Text.ElideLeft
            }

            Pill {
                objectName: "readOnly"
                visible: !root.browser.writable
                text: qsTr("read only")
            }

            Picker {
                id: importance

                visible: root.browser.writable
                Layout.preferredWidth: 28 * Theme.unit
                Layout.preferredHeight: Theme.controlHeight
                firstIsNone: false
                hoverEnabled: true
                model: root.commands.importances
                currentIndex: root.cases.transfers.importance
                Accessible.name: qsTr("Importance of the files that you add")

                onActivated: root.cases.transfers.importance = currentIndex

                Hint {
                    visible: importance.hovered && !importance.down
                    text: qsTr("The importance of what you add. More important files get more spare shards.")
                }
            }

            PushButton {
                objectName: "newFolder"
                action: root.commands.makeFolder
                glyphOnly: !root.roomy
                glyph: Icons.folder
            }

            PushButton {
                objectName: "addFiles"
                action: root.commands.addFiles
                glyph: Icons.plus
                primary: true
            }
        }

        Banner {
            objectName: "driveProblem"
            visible: text !== ""
            text: root.browser.problem || (root.cases.summary.troubled ? root.cases.summary.safety : "")
            good: false
        }

        RowLayout {
            Layout.fillHeight: false
            Layout.topMargin: Theme.unit
            Layout.leftMargin: 10 * Theme.unit
            Layout.rightMargin: 4 * Theme.unit
            visible: list.count > 0
            spacing: 3 * Theme.unit

            Heading {
                Layout.fillWidth: true
                text: qsTr("Name")
            }

            Heading {
                Layout.preferredWidth: 22 * Theme.unit
                text: qsTr("Owner")
            }

            Heading {
                Layout.preferredWidth: 34 * Theme.unit
                visible: root.roomy
                text: qsTr("Changed")
            }

            Heading {
                Layout.preferredWidth: 16 * Theme.unit
                text: qsTr("Size")
                horizontalAlignment: Text.AlignRight
            }
        }

        ListView {
            id: list

            objectName: "caseRows"
            Layout.fillWidth: true
            Layout.fillHeight: true
            clip: true
            activeFocusOnTab: true
            boundsBehavior: Flickable.StopAtBounds
            keyNavigationEnabled: false
            model: 0
            ScrollBar.vertical: Scroller {}
            Accessible.role: Accessible.List

            Keys.onPressed: event => {
                const chosen = root.browser.chosen;
                const page = Math.floor(height / (9 * Theme.unit));
                const by = new Map([[Qt.Key_Up, -1], [Qt.Key_Down, 1], [Qt.Key_PageUp, -page], [Qt.Key_PageDown, page], [Qt.Key_Home, -count], [Qt.Key_End, count]]).get(event.key);
                if (by !== undefined) {
                    root.move(by);
                    event.accepted = true;
                } else if (event.key === Qt.Key_Backspace) {
                    root.goUpTo(Math.max(0, root.steps.length - 1));
                } else if ((event.key === Qt.Key_Return || event.key === Qt.Key_Enter) && chosen.folder) {
                    root.browser.openFolder(chosen.path);
                } else if (event.key === Qt.Key_Delete && chosen.path) {
                    root.commands.askToRemove(chosen, 0);
                }
            }

            delegate: Rectangle {
                id: row

                required property int index
                readonly property var entry: root.browser.entries[index] ?? {}
                readonly property bool chosen: entry.path === root.browser.chosen.path

                objectName: "caseRow-" + entry.name
                width: list.width
                height: 9 * Theme.unit
                radius: Theme.radius
                color: chosen ? Qt.alpha(Theme.accent, 0.14) : pointer.containsMouse ? Theme.raised : "transparent"
                Accessible.role: Accessible.ListItem
                Accessible.name: entry.name ?? ""
                Accessible.selected: chosen

                RowLayout {
                    anchors.fill: parent
                    anchors.leftMargin: 2 * Theme.unit
                    anchors.rightMargin: 4 * Theme.unit
                    spacing: 3 * Theme.unit

                    Glyph {
                        path: row.entry.folder ? Icons.folder : /\.(mp4|mov|mkv|avi|webm)$/i.test(row.entry.name) ? Icons.film : Icons.page
                        colour: row.entry.folder ? Theme.accent : Theme.muted
                    }

                    Copy {
                        Layout.fillWidth: true
                        text: row.entry.name ?? ""
                        elide: Text.ElideMiddle
                    }

                    Pill {
                        visible: row.entry.shared ?? false
                        text: qsTr("shared")
                        tone: Theme.accent
                    }

                    Cell {
                        Layout.preferredWidth: 22 * Theme.unit
                        text: row.entry.owner ?? ""
                    }

                    Cell {
                        Layout.preferredWidth: 34 * Theme.unit
                        visible: root.roomy
                        text: row.entry.changed ?? ""
                    }

                    Cell {
                        Layout.preferredWidth: 16 * Theme.unit
                        text: row.entry.size ?? ""
                        horizontalAlignment: Text.AlignRight
                    }
                }

                CaseGrip {
                    id: pointer

                    anchors.fill: parent
                    hoverEnabled: true
                    preview: root.cases.preview
                    ready: row.chosen

                    onPressed: {
                        list.forceActiveFocus();
                        root.browser.choose(row.entry.path);
                    }
                    onDoubleClicked: {
                        if (row.entry.folder) {
                            root.browser.openFolder(row.entry.path);
                        }
                    }
                }
            }

            Note {
                anchors.centerIn: parent
                width: Math.min(list.width, 130 * Theme.unit)
                visible: list.count === 0 && root.browser.loaded && !root.offered
                horizontalAlignment: Text.AlignHCenter
                text: qsTr("Nothing is here, or nothing that is shared with you.\nDrop files here, and the cameras keep them, encrypted and far apart.")
            }

            Rectangle {
                anchors.fill: parent
                visible: root.offered
                radius: Theme.radius
                color: Qt.alpha(Theme.window, 0.85)
                border.color: Theme.accent
                border.width: 2

                Copy {
                    anchors.centerIn: parent
                    text: root.browser.writable ? qsTr("Drop to put in this folder") : qsTr("You can only read this folder")
                    font: Theme.title
                    color: Theme.accent
                }
            }
        }

        Copy {
            objectName: "spaceSaved"
            Layout.fillWidth: true
            visible: root.cases.summary.files > 0
            text: qsTr("The site’s files come to %1, and deduplication has saved %2 of that.").arg(root.cases.summary.put).arg(root.cases.summary.saved)
            font: Theme.caption
            color: Theme.muted
        }
    }
}
