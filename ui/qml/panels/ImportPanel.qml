pragma ComponentBehavior: Bound

import QtQuick
import QtQuick.Controls.Basic
import QtQuick.Layouts
import Centipede.Console

// What a camera list gave, with the columns to correct and every row that was left out.
ColumnLayout {
    id: root

    required property Importer importer
    required property Session session
    // In the order of the engine's fields.
    readonly property list<string> fields: [qsTr("Id"), qsTr("Name"), qsTr("Latitude"), qsTr("Longitude"), qsTr("Both in one"), qsTr("Storage"), qsTr("Bitrate"), qsTr("Holders"), qsTr("Link rate"), qsTr("Priority"), qsTr("Battery time"), qsTr("Stream"), qsTr("Role"), qsTr("Delay circle"), qsTr("Erasure code")]
    readonly property int essentialFields: 5
    // The optional columns are shown when they are in use, or asked for.
    property bool allShown: false

    spacing: 3 * Theme.unit

    Copy {
        Layout.fillWidth: true
        text: root.importer.fileName
        font: Theme.title
        elide: Text.ElideMiddle
    }

    ListView {
        id: list

        objectName: "skippedRows"
        Layout.fillWidth: true
        Layout.fillHeight: true
        Layout.rightMargin: -3 * Theme.unit
        clip: true
        boundsBehavior: Flickable.StopAtBounds
        spacing: Theme.unit
        model: root.importer.skipped
        ScrollBar.vertical: Scroller {}

        onCountChanged: Qt.callLater(positionViewAtBeginning)

        delegate: Note {
            required property string modelData

            width: list.width - 3 * Theme.unit
            text: modelData
            font: Theme.caption
        }

        header: ColumnLayout {
            width: list.width - 3 * Theme.unit
            spacing: 2 * Theme.unit

            onHeightChanged: Qt.callLater(list.positionViewAtBeginning)

            FigureRow {
                Figure {
                    objectName: "importedCount"
                    value: root.importer.busy ? "…" : qsTr("%L1").arg(root.importer.count)
                    meaning: qsTr("cameras")
                }

                Figure {
                    value: root.importer.busy ? "…" : qsTr("%L1").arg(root.importer.skipped.length)
                    meaning: root.importer.skipped.length === 1 ? qsTr("row skipped") : qsTr("rows skipped")
                    tone: root.importer.skipped.length > 0 ? Theme.warning : Theme.text
                }
            }

            Note {
                objectName: "importError"
                visible: text !== ""
                text: root.importer.error
                color: Theme.dangerText
            }

            Note {
                visible: text !== ""
                text: root.importer.warnings.join("\n")
                color: Theme.warning
            }

            Copy {
                Layout.topMargin: Theme.unit
                text: qsTr("Columns")
                font: Theme.strong
            }

            Repeater {
                model: root.fields

                RowLayout {
                    id: field

                    required property int index
                    required property string modelData

                    visible: index < root.essentialFields || root.allShown || picker.chosen > 0

                    Copy {
                        Layout.preferredWidth: 22 * Theme.unit
                        text: field.modelData
                        color: Theme.muted
                    }

                    Picker {
                        id: picker

                        readonly property int chosen: root.importer.columns[field.index] + 1

                        objectName: "column" + field.index
                        Layout.fillWidth: true
                        model: [qsTr("None"), ...root.importer.headers]
                        currentIndex: chosen
                        Accessible.name: field.modelData

                        // A new model resets the index.
                        onModelChanged: Qt.callLater(() => currentIndex = Qt.binding(() => picker.chosen))
                        onActivated: index => root.importer.choose(field.index, index - 1)
                    }
                }
            }

            RowLayout {
                Copy {
                    Layout.preferredWidth: 22 * Theme.unit
                    text: qsTr("EPSG code")
                    color: Theme.muted
                }

                Entry {
                    id: epsg

                    objectName: "epsg"
                    Layout.fillWidth: true
                    implicitHeight: 7 * Theme.unit
                    placeholderText: qsTr("Only for positions in metres")
                    validator: RegularExpressionValidator {
                        regularExpression: /\d{0,6}/
                    }

                    onEditingFinished: root.importer.setEpsg(Number(text))
                    onVisibleChanged: clear()
                }
            }

            PushButton {
                objectName: "moreColumns"
                Layout.fillWidth: true
                visible: !root.allShown
                text: qsTr("Storage, bitrate and other columns")

                onClicked: root.allShown = true
            }

            Copy {
                Layout.topMargin: Theme.unit
                Layout.bottomMargin: Theme.unit
                visible: root.importer.skipped.length > 0
                text: qsTr("Skipped rows")
                font: Theme.strong
            }
        }
    }

    Note {
        visible: text !== ""
        text: root.importer.obstacle
    }

    VideoChoice {
        session: root.session
        count: root.importer.count
    }

    RowLayout {
        Layout.fillHeight: false
        spacing: 2 * Theme.unit

        PushButton {
            objectName: "cancelImport"
            text: qsTr("Cancel")

            onClicked: root.importer.cancel()
        }

        PushButton {
            objectName: "emulateImport"
            text: qsTr("Emulate")
            enabled: !root.importer.busy && root.importer.count > 0 && root.importer.obstacle === ""

            onClicked: root.importer.emulate()
        }

        PushButton {
            objectName: "planImport"
            Layout.fillWidth: true
            text: qsTr("Plan")
            primary: true
            enabled: !root.importer.busy && root.importer.count > 0

            onClicked: root.importer.plan()
        }
    }
}
