pragma ComponentBehavior: Bound

import QtCore
import QtQuick
import QtQuick.Controls.Basic
import QtQuick.Layouts
import Centipede.Console

ApplicationWindow {
    id: root

    required property Workspace workspace
    readonly property alias commands: commands
    readonly property int panelWidth: Math.max(90 * Theme.unit, Math.min(120 * Theme.unit, Math.round(width / 4)))

    width: Math.min(1440, Screen.desktopAvailableWidth)
    height: Math.min(880, Screen.desktopAvailableHeight)
    minimumWidth: 1000
    minimumHeight: 600
    visible: true
    title: workspace.session.name || qsTr("Centipede")
    font: Theme.body
    // Shows through the gaps between the parts, as their dividing lines.
    color: Theme.line

    // For the controls that are used as they come, such as separators and drop-down lists.
    palette {
        window: Theme.surface
        windowText: Theme.text
        base: Theme.window
        text: Theme.text
        button: Theme.raised
        buttonText: Theme.text
        highlight: Theme.accent
        highlightedText: Theme.accentText
        light: Theme.raised
        midlight: Theme.line
        mid: Theme.line
        dark: Theme.muted
        placeholderText: Theme.muted
    }

    menuBar: MainMenu {
        commands: commands

        onRestartWanted: restart.open()
        onAboutWanted: about.open()
    }

    footer: StatusStrip {
        workspace: root.workspace
        safety: safety

        onAlertsWanted: commands.showOverview.trigger()
        onExportsWanted: commands.evidence.show(EvidenceCommands.Page.Exports)
        onStressWanted: commands.showStress.trigger()
    }

    Component.onCompleted: Theme.dark = settings.value("dark", "true").toString() === "true"
    onClosing: event => {
        if (commands.transferring) {
            event.accepted = false;
            commands.quit();
        }
    }

    Settings {
        id: settings

        property alias width: root.width
        property alias height: root.height

        category: "window"
    }

    Connections {
        target: Theme

        function onDarkChanged(): void {
            settings.setValue("dark", Theme.dark);
        }
    }

    Safety {
        id: safety

        workspace: root.workspace
    }

    Commands {
        id: commands

        workspace: root.workspace

        onSearchWanted: inspector.focusSearch()
    }

    RowLayout {
        anchors.fill: parent
        anchors.topMargin: 1
        anchors.bottomMargin: 1
        spacing: 1

        Rail {
            Layout.fillHeight: true
            commands: commands
        }

        Item {
            Layout.fillWidth: true
            Layout.fillHeight: true

            SplitView {
                anchors.fill: parent
                anchors.bottomMargin: deck.visible ? deck.height + 1 : 0
                visible: commands.mapShown && !commands.footage.videoShown
                orientation: Qt.Vertical
                handle: Rectangle {
                    id: handle

                    implicitHeight: 1
                    color: SplitHandle.hovered || SplitHandle.pressed ? Theme.accent : Theme.line
                    containmentMask: Item {
                        y: -Theme.unit
                        width: handle.width
                        height: 2 * Theme.unit
                    }
                }

                MapArea {
                    SplitView.fillHeight: true
                    SplitView.minimumHeight: 55 * Theme.unit
                    workspace: root.workspace
                    commands: commands
                }

                LowerPane {
                    SplitView.preferredHeight: Math.max(62 * Theme.unit, root.height / 3)
                    SplitView.minimumHeight: 58 * Theme.unit
                    visible: commands.plan.drawer !== PlanCommands.Drawer.Closed && !commands.footage.current
                    workspace: root.workspace
                    commands: commands
                }
            }

            VideoWall {
                width: parent.width
                height: deck.y
                visible: commands.footage.videoShown
                review: root.workspace.review
            }

            Deck {
                id: deck

                anchors.bottom: parent.bottom
                width: parent.width
                visible: commands.footage.loaded
                commands: commands
            }

            EvidenceView {
                id: evidence

                anchors.fill: parent
                visible: commands.task === Commands.Task.Evidence && !commands.importing
                workspace: root.workspace
                commands: commands
            }

            CasesView {
                id: cases

                anchors.fill: parent
                visible: commands.task === Commands.Task.Cases && commands.running
                commands: commands.cases
                panelWidth: root.panelWidth
                offered: dropArea.containsDrag
            }

            StressView {
                anchors.fill: parent
                visible: commands.task === Commands.Task.Stress && commands.open
                commands: commands.stress
                panelWidth: root.panelWidth
            }

            StartView {
                anchors.fill: parent
                visible: (!commands.open || commands.welcoming) && !commands.importing && !evidence.visible
                commands: commands
            }

            ImportView {
                anchors.fill: parent
                visible: commands.importing
                importer: root.workspace.importer
                session: root.workspace.session
                panelWidth: root.panelWidth
            }

            Notice {
                anchors.horizontalCenter: parent.horizontalCenter
                anchors.bottom: parent.bottom
                anchors.bottomMargin: deck.visible ? deck.height + 10 * Theme.unit : 14 * Theme.unit
                workspace: root.workspace
                addReport: commands.cases.addReport
            }
        }

        Inspector {
            id: inspector

            Layout.preferredWidth: root.panelWidth
            Layout.fillHeight: true
            visible: commands.mapShown
            workspace: root.workspace
            commands: commands
            safety: safety
        }
    }

    DropArea {
        id: dropArea

        anchors.fill: parent

        onEntered: drag => drag.accepted = drag.hasUrls && drag.urls[0].toString() !== root.workspace.cases.preview.file.toString()
        onDropped: drop => {
            if (cases.takesFiles) {
                root.workspace.cases.transfers.put(drop.urls, root.workspace.cases.browser.folder);
            } else {
                root.workspace.open(drop.urls[0]);
            }
        }
    }

    Message {
        id: restart

        title: qsTr("Start this sample afresh?")
        text: qsTr("This erases the footage of all %L1 cameras (%2) and the site’s keys, in:\n%3").arg(root.workspace.cameras.total).arg(root.workspace.cameras.heldText).arg(root.workspace.session.folder)
        verb: qsTr("Erase and restart")

        onAccepted: root.workspace.session.restartSample()
    }

    Message {
        id: about

        title: qsTr("Centipede %1").arg(Application.version)
        text: qsTr("Cameras keep each other’s footage, encrypted and erasure-coded, on peers far apart, so that it survives whatever destroys an area’s cameras.\n\nFree software under the GNU General Public License, version 3 or later. It comes with no warranty.")
    }
}
