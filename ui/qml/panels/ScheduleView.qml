pragma ComponentBehavior: Bound

import QtQuick
import QtQuick.Controls.Basic
import QtQuick.Layouts
import Centipede.Console

// The schedule as a table. A heading sorts by its column, and a row selects its camera.
ColumnLayout {
    id: root

    required property Workspace workspace
    readonly property ScheduleTable table: workspace.table
    readonly property list<string> titles: [qsTr("Camera"), qsTr("Safe radius"), qsTr("Kept"), qsTr("Holds"), qsTr("Uplink"), qsTr("Downlink"), qsTr("Writes a day"), qsTr("Holders")]
    readonly property list<int> figureWidths: [25, 20, 20, 24, 24, 27]

    function widthOf(column: int): real {
        const left = width - figureWidths.reduce((sum, each) => sum + each, 0) * Theme.unit;
        const name = Math.max(left * 0.5, Math.min(left, 40 * Theme.unit));
        return column === 0 ? name : column === titles.length - 1 ? left - name : figureWidths[column - 1] * Theme.unit;
    }

    function isFigure(column: int): bool {
        return column > 0 && column < titles.length - 1;
    }

    function follow(): void {
        const row = table.rowOf(workspace.selection.camera);
        if (row >= 0) {
            list.positionViewAtIndex(row, ListView.Contain);
        }
    }

    function step(rows: int): void {
        const row = Math.max(0, Math.min(list.count - 1, table.rowOf(workspace.selection.camera) + rows));
        workspace.selection.camera = table.cameraAt(row);
    }

    spacing: 0

    Connections {
        target: root.workspace.selection

        function onCameraChanged(): void {
            root.follow();
        }
    }

    Row {
        Repeater {
            model: root.titles

            AbstractButton {
                id: heading

                required property int index
                required property string modelData
                readonly property bool sorting: index === root.table.sortColumn

                objectName: "sortBy" + index
                width: root.widthOf(index)
                height: 7 * Theme.unit
                leftPadding: (root.isFigure(index) ? 0 : 4) * Theme.unit
                focusPolicy: Qt.StrongFocus
                Accessible.role: Accessible.ColumnHeader
                Accessible.name: modelData

                contentItem: Copy {
                    text: heading.modelData + (!heading.sorting ? "" : root.table.descending ? " ↓" : " ↑")
                    font: Theme.caption
                    color: heading.sorting ? Theme.accent : Theme.muted
                    horizontalAlignment: root.isFigure(heading.index) ? Text.AlignRight : Text.AlignLeft
                    verticalAlignment: Text.AlignVCenter
                }

                onClicked: {
                    root.table.sortBy(index);
                    list.positionViewAtBeginning();
                }

                FocusRing {
                    anchors.margins: 0
                    visible: heading.visualFocus
                }
            }
        }
    }

    Rectangle {
        Layout.fillWidth: true
        implicitHeight: 1
        color: list.activeFocus ? Theme.accent : Theme.line
    }

    ListView {
        id: list

        objectName: "scheduleRows"
        Layout.fillWidth: true
        Layout.fillHeight: true
        clip: true
        activeFocusOnTab: true
        keyNavigationEnabled: false
        boundsBehavior: Flickable.StopAtBounds
        model: root.table
        ScrollBar.vertical: Scroller {}
        Accessible.role: Accessible.Table

        Keys.onUpPressed: root.step(-1)
        Keys.onDownPressed: root.step(1)

        delegate: ItemDelegate {
            id: row

            required property int index
            required property int camera
            required property list<string> cells

            objectName: "scheduleRow" + index
            width: list.width
            height: 6.5 * Theme.unit
            padding: 0
            focusPolicy: Qt.NoFocus
            hoverEnabled: true
            Accessible.name: cells.join(", ")

            contentItem: Row {
                Repeater {
                    model: root.titles.length

                    Copy {
                        required property int index

                        width: root.widthOf(index)
                        height: row.height
                        leftPadding: (root.isFigure(index) ? 0 : 4) * Theme.unit
                        rightPadding: index === root.titles.length - 1 ? 3 * Theme.unit : 0
                        text: row.cells[index] ?? ""
                        font: Theme.caption
                        color: index === root.titles.length - 1 ? Theme.muted : Theme.text
                        horizontalAlignment: root.isFigure(index) ? Text.AlignRight : Text.AlignLeft
                        verticalAlignment: Text.AlignVCenter
                    }
                }
            }
            background: Rectangle {
                color: row.camera === root.workspace.selection.camera ? Qt.alpha(Theme.accent, 0.18) : row.hovered ? Theme.raised : "transparent"
            }

            onClicked: {
                list.forceActiveFocus();
                root.workspace.selection.camera = camera;
            }
        }
    }
}
