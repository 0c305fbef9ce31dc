pragma ComponentBehavior: Bound

import QtQuick
import QtQuick.Controls.Basic
import QtQuick.Layouts
import Centipede.Console
import Centipede.Maps

// A table of cameras. A heading sorts by its column, and a row selects its camera.
ColumnLayout {
    id: root

    required property Workspace workspace
    required property SortedCameras table
    required property list<string> titles
    // A figure's is in units. The columns of text, which have none, share the rest.
    required property list<int> figureWidths

    function widthOf(column: int): real {
        const left = width - 3 * Theme.unit - figureWidths.reduce((sum, each) => sum + each, 0) * Theme.unit;
        return isFigure(column) ? figureWidths[column] * Theme.unit : Math.max(0, left) / figureWidths.filter(each => each === 0).length;
    }

    function isFigure(column: int): bool {
        return figureWidths[column] > 0;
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

    Binding {
        root.table.watched: root.visible
    }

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

        objectName: root.objectName + "Rows"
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

        Copy {
            anchors.centerIn: parent
            visible: list.count === 0 && root.table.search !== ""
            text: qsTr("No camera matches.")
            color: Theme.muted
        }

        delegate: ItemDelegate {
            id: row

            required property int index
            required property int camera
            required property int marker
            required property list<string> cells

            objectName: root.objectName + "Row" + index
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
                        leftPadding: (root.isFigure(index) ? 0 : index === 0 && row.marker >= 0 ? 9 : 4) * Theme.unit
                        text: row.cells[index] ?? ""
                        font: Theme.caption
                        color: index > 0 && !root.isFigure(index) ? Theme.muted : Theme.text
                        horizontalAlignment: root.isFigure(index) ? Text.AlignRight : Text.AlignLeft
                        verticalAlignment: Text.AlignVCenter
                    }
                }
            }
            background: Rectangle {
                color: row.camera === root.workspace.selection.camera ? Qt.alpha(Theme.accent, 0.18) : row.hovered ? Theme.raised : "transparent"

                MarkerIcon {
                    x: 2.5 * Theme.unit
                    anchors.verticalCenter: parent.verticalCenter
                    visible: row.marker >= 0
                    marker: Math.max(0, row.marker)
                    colours: Theme.map
                }
            }

            onClicked: {
                list.forceActiveFocus();
                root.workspace.selection.camera = camera;
            }
        }
    }
}
