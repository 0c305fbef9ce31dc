pragma ComponentBehavior: Bound

import QtQuick
import QtQuick.Controls.Basic
import Centipede.Console

// Cameras to pick from, by pointer or by arrow keys and Enter.
ListView {
    id: root

    required property Workspace workspace
    property alias search: filter.search
    property alias affectedOnly: filter.affectedOnly
    property list<int> ticked

    signal picked(int camera)

    clip: true
    activeFocusOnTab: count > 0
    boundsBehavior: Flickable.StopAtBounds
    highlightMoveDuration: 0
    ScrollBar.vertical: Scroller {}

    model: CameraFilter {
        id: filter

        sourceModel: root.workspace.cameras
        watched: root.visible
    }

    delegate: CameraRow {
        required property int camera
        required property string cameraId
        required property string status
        required chance

        width: root.width
        detail: status
        ticked: root.ticked.includes(camera)
        aside: cameraId === label ? "" : cameraId
        focusPolicy: Qt.NoFocus
        highlighted: ListView.isCurrentItem && root.activeFocus

        onClicked: root.picked(camera)
    }

    Note {
        width: root.width
        topPadding: 4 * Theme.unit
        visible: root.count === 0 && root.search !== ""
        horizontalAlignment: Text.AlignHCenter
        text: qsTr("No camera matches. Try a part of its name or id.")
    }
}
