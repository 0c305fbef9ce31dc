pragma ComponentBehavior: Bound

import QtQuick
import QtQuick.Layouts
import Centipede.Console

// What the drive takes, how it deduplicates, and the folders that feed it.
ScrollPanel {
    id: root

    required property CaseCommands commands
    readonly property Cases cases: commands.cases
    readonly property DriveSummary summary: cases.summary

    FigureRow {
        Figure {
            value: root.summary.files.toLocaleString(Qt.locale(), "f", 0)
            meaning: qsTr("Files, with every version")
        }

        Figure {
            value: root.summary.put
            meaning: qsTr("As they were put")
        }

        Figure {
            objectName: "savedFigure"
            value: root.summary.saved
            meaning: qsTr("Saved by deduplication")
        }
    }

    Note {
        objectName: "driveSafety"
        text: root.summary.safety
        color: root.summary.troubled ? Theme.dangerText : Theme.muted
    }

    Copy {
        Layout.topMargin: 3 * Theme.unit
        text: qsTr("Deduplication")
        font: Theme.strong
    }

    Choice {
        objectName: "scheme"
        Layout.fillHeight: false
        enabled: root.cases.user.administrator
        name: qsTr("Scheme")
        nameWidth: 16 * Theme.unit
        labels: [qsTr("Centralised"), qsTr("Semi-distributed"), qsTr("Distributed"), qsTr("Off")]
        current: root.summary.scheme

        onChosen: index => {
            if (index !== current) {
                root.commands.live.confirm(qsTr("Set deduplication to “%1”?").arg(labels[index]), qsTr("Every file stays readable. New files will be matched only with those put under the same scheme."), qsTr("Change it"), () => root.cases.browser.setScheme(index));
            }
        }
    }

    Note {
        text: [qsTr("The coordinator gives blind tags. It is the quickest, and rests on the coordinator’s key."), qsTr("A committee of nodes gives blind tags, under a key that none of them has ever held whole."), qsTr("Each file has its own key nodes, round a ring. There is no shared key, and more nodes must be in reach."), qsTr("Every file is stored anew, so no one can learn that the drive has it.")][root.summary.scheme] + (root.summary.scheme < 3 ? " " + qsTr("Whoever puts a file learns whether the drive had it already.") : "") + (root.cases.user.administrator ? "" : " " + qsTr("An administrator can change it."))
    }

    RowLayout {
        Layout.topMargin: 3 * Theme.unit
        Layout.fillHeight: false

        Copy {
            Layout.fillWidth: true
            text: qsTr("Your watched folders")
            font: Theme.strong
        }

        PushButton {
            objectName: "watchFolder"
            action: root.commands.watchFolder
            glyph: Icons.plus
        }
    }

    Note {
        text: root.cases.watch.problem || qsTr("Their new and changed files go into the drive by themselves. Deleting a file there removes nothing from the drive.")
        color: root.cases.watch.problem ? Theme.dangerText : Theme.muted
    }

    Repeater {
        model: root.cases.watch.folders

        RowLayout {
            id: watched

            required property int index
            required property var modelData

            Layout.fillHeight: false
            spacing: 3 * Theme.unit

            Glyph {
                path: Icons.folder
                colour: Theme.accent
            }

            Copy {
                Layout.fillWidth: true
                text: watched.modelData.folder + "  →  " + watched.modelData.path
                elide: Text.ElideMiddle
            }

            Pill {
                text: watched.modelData.importance
            }

            PushButton {
                objectName: "unwatch" + watched.index
                text: qsTr("Stop watching")

                onClicked: root.cases.watch.remove(watched.modelData.folder)
            }
        }
    }
}
