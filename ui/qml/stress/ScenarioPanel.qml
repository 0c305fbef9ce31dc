pragma ComponentBehavior: Bound

import QtQuick
import QtQuick.Controls.Basic
import QtQuick.Layouts
import Centipede.Console

// Builds a scenario, and starts it.
ColumnLayout {
    id: root

    required property StressCommands commands
    required property int chosen
    readonly property ScenarioEditor editor: commands.editor
    readonly property bool live: commands.workspace.live.active

    signal picked(int step)

    // They are counted, not listed, so that an edit leaves the field with the focus where it is.
    component Fields: Repeater {
        id: group

        required property list<var> fields
        // Takes a key and the text, and gives what is wrong with it.
        required property var setter

        model: fields.length

        Setting {
            required property int index
            readonly property var field: group.fields[index] ?? {}

            objectName: field.key ?? ""
            name: field.label ?? ""
            value: field.value ?? ""
            fallback: field.hint ?? ""

            onOffered: text => problem = group.setter.call(null, field.key, text)
        }
    }

    spacing: 0

    ScrollPanel {
        id: panel

        Layout.fillWidth: true
        Layout.fillHeight: true
        inset: 4 * Theme.unit

        RowLayout {
            Layout.topMargin: -1.5 * Theme.unit
            Layout.bottomMargin: -1.5 * Theme.unit
            spacing: 0

            Copy {
                Layout.fillWidth: true
                text: qsTr("Stress test")
                font: Theme.title
            }

            PushButton {
                objectName: "newScenario"
                action: root.commands.startAfresh
                glyphOnly: true
                glyph: Icons.page
            }

            PushButton {
                objectName: "openScenario"
                action: root.commands.open
                glyphOnly: true
                glyph: Icons.folder
            }

            PushButton {
                objectName: "saveScenario"
                action: root.commands.save
                glyphOnly: true
                glyph: Icons.save
            }
        }

        Picker {
            objectName: "shippedScenarios"
            Layout.fillWidth: true
            implicitHeight: Theme.controlHeight
            firstIsNone: false
            model: root.editor.shipped.map(scenario => scenario.name)
            displayText: root.editor.unsaved ? qsTr("%1 (changed)").arg(root.editor.name) : root.editor.name
            Accessible.name: qsTr("Scenario")

            onActivated: index => root.commands.replace(() => root.editor.openShipped(root.editor.shipped[index].key))
        }

        Note {
            visible: text !== ""
            text: root.editor.description || (root.editor.steps.length === 0 ? qsTr("Add the steps that the site must bear.") : "")
        }

        Repeater {
            model: root.editor.steps.length

            Rectangle {
                id: card

                required property int index
                readonly property var step: root.editor.steps[index] ?? {
                    fields: []
                }
                readonly property bool open: index === root.chosen

                Layout.fillWidth: true
                Layout.topMargin: index > 0 ? -1.5 * Theme.unit : 0
                implicitHeight: body.implicitHeight + 4 * Theme.unit
                radius: Theme.radius
                color: Theme.raised
                border.color: open ? Theme.accent : "transparent"

                onHeightChanged: {
                    if (open) {
                        Qt.callLater(panel.reveal, card);
                    }
                }

                ColumnLayout {
                    id: body

                    x: 3 * Theme.unit
                    y: 2 * Theme.unit
                    width: card.width - 2 * x
                    spacing: 1.5 * Theme.unit

                    RowLayout {
                        AbstractButton {
                            id: heading

                            objectName: "step" + card.index
                            Layout.fillWidth: true
                            focusPolicy: Qt.StrongFocus
                            Accessible.name: card.step.text ?? ""

                            contentItem: ColumnLayout {
                                spacing: 0

                                Copy {
                                    Layout.fillWidth: true
                                    text: qsTr("%1, at %L2 s").arg(card.step.title ?? "").arg(card.step.at ?? 0)
                                    font: Theme.strong
                                }

                                Note {
                                    text: card.step.text ?? ""
                                    font: Theme.caption
                                    lineHeight: 1
                                }
                            }

                            onClicked: root.picked(card.open ? -1 : card.index)

                            FocusRing {
                                visible: heading.visualFocus
                            }
                        }

                        PushButton {
                            objectName: "removeStep" + card.index
                            Layout.alignment: Qt.AlignTop
                            Layout.rightMargin: -2 * Theme.unit
                            implicitHeight: 7 * Theme.unit
                            text: qsTr("Remove this step")
                            glyphOnly: true
                            glyph: Icons.bin

                            onClicked: {
                                root.picked(-1);
                                Qt.callLater(root.editor.removeStep, card.index);
                            }
                        }
                    }

                    Fields {
                        fields: card.open ? card.step.fields : []
                        setter: (key, text) => root.editor.setStepField(card.index, key, text)
                    }
                }
            }
        }

        PushButton {
            objectName: "addStep"
            Layout.fillWidth: true
            text: qsTr("Add a step")
            glyph: Icons.plus

            onClicked: kinds.open()

            PlainMenu {
                id: kinds

                width: parent.width
                margins: Theme.unit

                Repeater {
                    model: root.editor.kinds

                    MenuEntry {
                        required property int index
                        required property string modelData

                        objectName: "kind" + index
                        text: modelData

                        onTriggered: root.picked(root.editor.addStep(index))
                    }
                }
            }
        }

        ColumnLayout {
            spacing: 0

            Section {
                id: limits

                objectName: "limits"
                title: qsTr("Limits to pass")

                onUnfolded: Qt.callLater(panel.reveal, limits)

                Fields {
                    fields: root.editor.limits
                    setter: (key, text) => root.editor.setField(key, text)
                }
            }

            Section {
                id: settings

                objectName: "scenarioSettings"
                title: qsTr("Name and settings")

                onUnfolded: Qt.callLater(panel.reveal, settings)

                Fields {
                    fields: root.editor.settings
                    setter: (key, text) => root.editor.setField(key, text)
                }

                VideoChoice {
                    session: root.commands.workspace.session
                    count: 0
                }
            }
        }
    }

    ColumnLayout {
        Layout.fillHeight: false
        Layout.margins: 4 * Theme.unit
        Layout.topMargin: 2 * Theme.unit
        spacing: 2 * Theme.unit

        Note {
            visible: root.commands.workspace.cameras.total > root.editor.mostCameras
            text: qsTr("The copy has %L1 of the cameras, drawn at random.").arg(root.editor.mostCameras)
            font: Theme.caption
        }

        PushButton {
            objectName: "runOnCopy"
            Layout.fillWidth: true
            action: root.commands.runOnCopy
            glyph: Icons.play
            primary: true
        }

        PushButton {
            objectName: "runLive"
            Layout.fillWidth: true
            visible: root.live
            action: root.commands.runLive
        }

        Note {
            objectName: "liveObstacle"
            visible: root.live && text !== ""
            text: root.editor.steps.length > 0 ? root.editor.liveObstacle : ""
            font: Theme.caption
        }
    }
}
