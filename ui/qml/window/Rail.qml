import QtQuick
import QtQuick.Controls.Basic
import QtQuick.Layouts
import Centipede.Console

// Switches between tasks.
Rectangle {
    id: root

    required property Commands commands

    component Task: AbstractButton {
        id: task

        required property string glyph
        required property bool current
        readonly property color ink: current && enabled ? Theme.accent : Theme.muted

        Layout.fillWidth: true
        implicitHeight: 14 * Theme.unit
        topPadding: 2 * Theme.unit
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
                path: task.glyph
                colour: task.ink
            }

            Copy {
                anchors.horizontalCenter: parent.horizontalCenter
                text: task.text
                font: Theme.tag
                color: task.ink
            }
        }
        background: Rectangle {
            radius: Theme.radius
            color: task.current && task.enabled ? Qt.alpha(Theme.accent, 0.14) : task.hovered ? Theme.raised : "transparent"

            FocusRing {
                visible: task.visualFocus
            }
        }
    }

    implicitWidth: 18 * Theme.unit
    color: Theme.surface

    ColumnLayout {
        anchors.fill: parent
        anchors.margins: 1.5 * Theme.unit
        spacing: Theme.unit

        Task {
            objectName: "camerasTask"
            action: root.commands.showCameras
            glyph: Icons.camera
            current: root.commands.task === Commands.Task.Cameras
        }

        Task {
            objectName: "drillTask"
            action: root.commands.showDrill
            glyph: Icons.target
            current: root.commands.drilling
        }

        Task {
            objectName: "planTask"
            action: root.commands.showPlan
            glyph: Icons.plan
            current: root.commands.task === Commands.Task.Plan
        }

        Task {
            objectName: "siteTask"
            visible: enabled
            action: root.commands.showSite
            glyph: Icons.shield
            current: root.commands.task === Commands.Task.Site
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
