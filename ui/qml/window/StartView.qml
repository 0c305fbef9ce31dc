import QtQuick
import QtQuick.Layouts
import Centipede.Console

// Stands in for the map while no site is running: progress, what went wrong, or what to open.
Rectangle {
    id: root

    required property Commands commands
    readonly property Session session: commands.session
    readonly property bool opening: session.phase === Session.Phase.Opening

    color: Theme.window

    ColumnLayout {
        anchors.centerIn: parent
        width: 100 * Theme.unit
        spacing: 4 * Theme.unit

        Image {
            Layout.alignment: Qt.AlignHCenter
            source: "qrc:/icons/centipede.svg"
            sourceSize: Qt.size(16 * Theme.unit, 16 * Theme.unit)
        }

        Note {
            text: root.opening ? root.session.stage + "…" : root.session.error !== "" ? qsTr("The site did not open") : qsTr("Open a site")
            font: Theme.title
            color: Theme.text
            horizontalAlignment: Text.AlignHCenter
        }

        Note {
            objectName: "startMessage"
            visible: !root.opening
            text: root.session.error || qsTr("Start with a sample, or drop a camera list on this window.")
            color: root.session.error !== "" ? Theme.dangerText : Theme.muted
            horizontalAlignment: Text.AlignHCenter
        }

        Meter {
            Layout.fillWidth: true
            visible: root.opening
            value: root.session.progress
            Accessible.role: Accessible.ProgressBar
            Accessible.name: root.session.stage
        }

        PushButton {
            Layout.alignment: Qt.AlignHCenter
            visible: root.opening
            text: qsTr("Cancel")

            onClicked: root.session.close()
        }

        GridLayout {
            visible: !root.opening
            columns: 2
            uniformCellWidths: true
            rowSpacing: 2 * Theme.unit
            columnSpacing: rowSpacing

            PushButton {
                objectName: "openTown"
                Layout.fillWidth: true
                action: root.commands.openTown
                primary: true
            }

            PushButton {
                objectName: "openChangsha"
                Layout.fillWidth: true
                action: root.commands.openChangsha
            }

            PushButton {
                Layout.fillWidth: true
                action: root.commands.importList
            }

            PushButton {
                Layout.fillWidth: true
                action: root.commands.plan.openPlan
            }

            PushButton {
                Layout.fillWidth: true
                Layout.columnSpan: 2
                action: root.commands.openSite
            }

            PushButton {
                objectName: "createLive"
                Layout.fillWidth: true
                action: root.commands.live.site.create
            }

            PushButton {
                objectName: "joinLive"
                Layout.fillWidth: true
                action: root.commands.live.site.join
            }
        }
    }
}
