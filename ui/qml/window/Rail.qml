import QtQuick
import QtQuick.Controls.Basic
import QtQuick.Layouts
import Centipede.Console

// Switches between tasks.
Rectangle {
    id: root

    required property Commands commands
    readonly property int task: commands.welcoming ? -1 : commands.task

    component Task: AbstractButton {
        id: button

        required property string glyph
        required property bool current
        readonly property color ink: current && enabled ? Theme.accent : Theme.muted

        Layout.fillWidth: true
        Layout.fillHeight: true
        Layout.maximumHeight: implicitHeight
        implicitHeight: 14 * Theme.unit
        topPadding: (height - implicitContentHeight) / 2
        hoverEnabled: true
        focusPolicy: Qt.TabFocus
        opacity: enabled ? 1 : 0.4
        Accessible.role: Accessible.PageTab
        Accessible.checked: current

        contentItem: Column {
            spacing: Theme.unit / 2

            Glyph {
                anchors.horizontalCenter: parent.horizontalCenter
                size: 6 * Theme.unit
                path: button.glyph
                colour: button.ink
            }

            Copy {
                anchors.horizontalCenter: parent.horizontalCenter
                text: button.text
                font: Theme.tag
                color: button.ink
            }
        }
        background: Rectangle {
            radius: Theme.radius
            color: button.current && button.enabled ? Qt.alpha(Theme.accent, 0.14) : button.hovered ? Theme.raised : "transparent"

            FocusRing {
                visible: button.visualFocus
            }
        }
    }

    implicitWidth: 18 * Theme.unit
    color: Theme.surface

    ColumnLayout {
        anchors.fill: parent
        anchors.margins: 1.5 * Theme.unit
        spacing: Theme.unit / 2

        Task {
            objectName: "overviewTask"
            action: root.commands.showOverview
            glyph: Icons.gauge
            current: root.task === Commands.Task.Overview
        }

        Task {
            objectName: "camerasTask"
            action: root.commands.showCameras
            glyph: Icons.camera
            current: root.task === Commands.Task.Cameras
        }

        Task {
            objectName: "footageTask"
            action: root.commands.showFootage
            glyph: Icons.film
            current: root.task === Commands.Task.Footage
        }

        Task {
            objectName: "evidenceTask"
            action: root.commands.showEvidence
            glyph: Icons.seal
            current: root.task === Commands.Task.Evidence
        }

        Task {
            objectName: "drillTask"
            action: root.commands.showDrill
            glyph: Icons.target
            current: root.task === Commands.Task.Drill
        }

        Task {
            objectName: "stressTask"
            action: root.commands.showStress
            glyph: Icons.pulse
            current: root.task === Commands.Task.Stress
        }

        Task {
            objectName: "planTask"
            action: root.commands.showPlan
            glyph: Icons.plan
            current: root.task === Commands.Task.Plan
        }

        Task {
            objectName: "siteTask"
            action: root.commands.showSite
            glyph: Icons.shield
            current: root.task === Commands.Task.Site
        }

        Task {
            objectName: "casesTask"
            action: root.commands.showCases
            glyph: Icons.briefcase
            current: root.task === Commands.Task.Cases

            Rectangle {
                objectName: "unreadMark"
                x: parent.width / 2 + 2 * Theme.unit
                y: 1.5 * Theme.unit
                width: 2 * Theme.unit
                height: width
                radius: width / 2
                visible: root.commands.workspace.cases.inbox.unread > 0
                color: Theme.accent
            }
        }

        Item {
            Layout.fillHeight: true
        }

        Task {
            objectName: "reportButton"
            action: root.commands.plan.report
            text: qsTr("Report")
            glyph: Icons.page
            current: false
            Accessible.role: Accessible.Button
        }

        PushButton {
            objectName: "themeButton"
            Layout.alignment: Qt.AlignHCenter
            action: root.commands.switchTheme
            glyphOnly: true
            glyph: Theme.dark ? Icons.sun : Icons.moon
        }
    }
}
