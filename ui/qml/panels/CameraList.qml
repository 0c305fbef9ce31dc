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
        aside: cameraId === label ? "" : cameraId
        focusPolicy: Qt.NoFocus
        highlighted: ListView.isCurrentItem && root.activeFocus

        onClicked: root.workspace.selection.camera = camera
    }
}
