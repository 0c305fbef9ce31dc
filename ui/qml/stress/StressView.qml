pragma ComponentBehavior: Bound

import QtQuick
import QtQuick.Layouts
import QtPositioning
import Centipede.Console
import Centipede.Maps

// The page for stress tests: the scenario on the map and in time, and then its charts as it runs.
RowLayout {
    id: root

    required property StressCommands commands
    required property int panelWidth
    readonly property StressRun run: commands.run
    readonly property ScenarioEditor editor: commands.editor
    // The step that is open for editing, or -1.
    property int chosen: -1
    readonly property bool siteShown: visible && !run.shown
    readonly property bool placing: !run.shown && (editor.steps[chosen]?.placed ?? false)

    spacing: 1

    onSiteShownChanged: {
        if (siteShown) {
            run.showSite();
        }
    }

    Connections {
        target: root.editor

        function onOpened(): void {
            root.chosen = -1;
        }
    }

    Rectangle {
        Layout.fillWidth: true
        Layout.fillHeight: true
        color: Theme.surface

        ColumnLayout {
            anchors.fill: parent
            spacing: 0

            GridLayout {
                columns: 3
                rowSpacing: 2 * Theme.unit
                columnSpacing: rowSpacing

                SiteMap {
                    id: map

                    objectName: "stressMap"
                    Layout.columnSpan: root.run.shown ? 2 : 3
                    Layout.rowSpan: root.run.shown ? 2 : 1
                    Layout.fillWidth: true
                    Layout.fillHeight: true
                    Layout.preferredWidth: 2
                    Layout.preferredHeight: 2
                    scene: root.run.scene
                    colours: Theme.map
                    font: Theme.tag
                    topInset: 8 * Theme.unit
                    attackEditable: false
                    strikes: root.run.struck
                    otherDiscs: root.run.shown ? root.run.cutOff : root.visible ? root.editor.discs : []
                    adding: root.placing
                    clustered: false

                    onCameraAdded: position => root.editor.placeStep(root.chosen, position)

                    Repeater {
                        model: root.run.vehicles.length

                        MapPin {
                            required property int index

                            objectName: "vehicle" + index
                            viewport: map.viewport
                            colours: Theme.map
                            font: Theme.tag
                            position: root.run.vehicles[index]?.position ?? QtPositioning.coordinate()
                            label: root.run.vehicles[index]?.label ?? ""

                            Behavior on position {
                                CoordinateAnimation {
                                    duration: 1000
                                }
                            }
                        }
                    }

                    Card {
                        x: (map.width - width) / 2
                        y: 3 * Theme.unit
                        width: hint.implicitWidth + 6 * Theme.unit
                        height: Theme.controlHeight
                        visible: root.placing || root.run.shown

                        Copy {
                            id: hint

                            anchors.centerIn: parent
                            text: root.placing ? qsTr("Click the map to move this step") : root.run.live ? qsTr("The live site") : qsTr("An emulated copy. The site itself is untouched")
                        }
                    }

                    Copy {
                        anchors.fill: parent
                        anchors.margins: Theme.unit
                        text: root.run.scene.credit
                        font: Theme.tag
                        color: Theme.muted
                        horizontalAlignment: Text.AlignRight
                        verticalAlignment: Text.AlignBottom
                    }
                }

                Repeater {
                    model: root.run.shown ? 5 : 0

                    LineChart {
                        required property int index

                        objectName: "stressChart" + index
                        Layout.preferredHeight: 1
                        Layout.margins: 2 * Theme.unit
                        Layout.bottomMargin: 0
                        chart: root.visible ? root.run.charts[index] : undefined
                    }
                }
            }

            StepTrack {
                Layout.fillWidth: true
                Layout.margins: 4 * Theme.unit
                editor: root.editor
                run: root.run
                chosen: root.chosen

                onPicked: step => root.chosen = step
            }
        }
    }

    Rectangle {
        Layout.preferredWidth: root.panelWidth
        Layout.fillHeight: true
        color: Theme.surface

        ScenarioPanel {
            anchors.fill: parent
            visible: !root.run.shown
            commands: root.commands
            chosen: root.chosen

            onPicked: step => root.chosen = step
        }

        VerdictPanel {
            anchors.fill: parent
            visible: root.run.shown
            inset: 4 * Theme.unit
            commands: root.commands
        }
    }
}
