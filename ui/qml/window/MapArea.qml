import QtQuick
import QtQuick.Layouts
import QtPositioning
import Centipede.Console
import Centipede.Maps

// The map, and what floats on it.
Item {
    id: root

    required property Workspace workspace
    required property Commands commands
    readonly property Drill drill: workspace.drill
    readonly property bool live: workspace.live.active
    readonly property bool editing: commands.task === Commands.Task.Plan || (!workspace.session.planned && !live) || (commands.planning && !commands.drilling && commands.cameraSelected)
    readonly property FootageCommands footage: commands.footage
    readonly property Incident incident: workspace.incident
    // The disc on the map is the area in question, and no attack.
    readonly property bool asking: footage.current
    readonly property int inset: 3 * Theme.unit

    Connections {
        target: root.commands.fitMap

        function onTriggered(): void {
            map.fit();
        }
    }

    Connections {
        target: root.commands.attack.placeAttack

        function onTriggered(): void {
            root.drill.placeAt(map.centre);
        }
    }

    Connections {
        target: root.commands.plan.addInMiddle

        function onTriggered(): void {
            Qt.callLater(map.cameraAdded, map.centre);
        }
    }

    Connections {
        target: root.workspace.session
        enabled: root.live

        function onFleetChanged(): void {
            Qt.callLater(map.refit);
        }
    }

    Connections {
        target: root.incident

        function onAreaChanged(): void {
            if (root.asking) {
                map.reveal(root.incident.centre);
            }
        }
    }

    Connections {
        target: root.drill

        function onAttackFound(): void {
            map.reveal(root.drill.centre);
        }
    }

    Connections {
        target: root.workspace.advisor

        function onNodeChanged(): void {
            map.reveal(root.workspace.advisor.nodePosition);
        }
    }

    Connections {
        target: root.workspace.selection

        function onCameraChanged(): void {
            map.reveal(root.workspace.scene.positionOf(root.workspace.selection.camera));
        }
    }

    SiteMap {
        id: map

        objectName: "siteMap"
        anchors.fill: parent
        focus: true
        scene: root.workspace.scene
        colours: Theme.map
        font: Theme.tag
        topInset: bar.y + bar.height
        bottomInset: 14 * Theme.unit
        attackCentre: root.asking ? root.incident.centre : root.drill.centre
        attackRadius: root.asking ? root.incident.radius : root.drill.radius
        attackLabel: root.asking ? root.incident.radiusText : root.drill.radiusText
        attackColour: root.asking ? Theme.accent : Theme.warning
        attackEditable: !root.drill.busy
        clustered: root.commands.cluster.checked && !root.commands.drilling
        strikes: root.drill.strikes
        otherDiscs: root.drill.kept
        placing: root.commands.attack.placing || root.footage.drawing
        areas: root.live || root.drill.strikes.length === 0 ? root.workspace.live.areas : []
        adding: root.commands.plan.adding || root.commands.live.picking
        movableCamera: root.commands.planning && !root.commands.drilling ? root.workspace.selection.camera : -1
        pin: root.commands.task === Commands.Task.Plan ? root.workspace.advisor.nodePosition : QtPositioning.coordinate()
        pinLabel: qsTr("One more node")

        onCameraClicked: camera => {
            if (root.asking && camera >= 0) {
                root.footage.watch(camera);
            } else {
                root.workspace.selection.camera = camera;
            }
        }
        onAttackPlaced: centre => {
            root.workspace.selection.camera = -1;
            if (root.asking) {
                root.footage.drawing = false;
                root.incident.placeAt(centre, 60 * viewport.metresPerPixel);
            } else {
                root.drill.placeAt(centre);
            }
        }
        onAttackMoved: centre => root.asking ? root.incident.placeAt(centre, root.incident.radius) : root.drill.placeAt(centre)
        onAttackResized: radius => root.asking ? root.incident.placeAt(root.incident.centre, radius) : root.drill.resize(radius)
        onCameraMoved: (camera, position) => root.workspace.editor.moveCamera(camera, position)
        onCameraAdded: position => {
            if (root.live) {
                root.commands.live.picked(position);
                return;
            }
            root.commands.plan.adding = false;
            root.workspace.selection.camera = root.workspace.editor.addCamera(position);
        }
    }

    DrillBar {
        id: bar

        y: root.inset
        anchors.horizontalCenter: parent.horizontalCenter
        width: Math.min(implicitWidth, root.width - 2 * root.inset)
        visible: !root.editing && !hint.visible && !root.asking && (!root.live || root.commands.drilling)
        commands: root.commands
    }

    Card {
        id: hint

        y: root.inset
        anchors.horizontalCenter: parent.horizontalCenter
        width: hintText.implicitWidth + 8 * Theme.unit
        height: bar.height
        visible: root.commands.live.picking || (root.live && root.workspace.cameras.total === 0) || (root.asking && !root.incident.placed)

        Copy {
            id: hintText

            anchors.centerIn: parent
            text: root.footage.drawing ? qsTr("Press where it happened, and drag out the area") : root.asking ? qsTr("Click a camera to play it") : root.commands.live.picking ? qsTr("Click where the camera is. Esc cancels") : qsTr("Cameras appear here as they join")
        }
    }

    PlanBar {
        y: root.inset
        anchors.horizontalCenter: parent.horizontalCenter
        width: Math.min(implicitWidth, root.width - 2 * root.inset)
        visible: root.editing
        workspace: root.workspace
        commands: root.commands
    }

    Legend {
        id: legend

        anchors.left: parent.left
        anchors.bottom: zoom.bottom
        anchors.leftMargin: root.inset
        workspace: root.workspace
        visible: root.workspace.cameras.total > 0
        widest: zoom.x - 2 * root.inset
    }

    ScaleBar {
        objectName: "scaleBar"
        anchors.left: legend.left
        anchors.bottom: legend.top
        anchors.bottomMargin: root.inset
        metresPerPixel: map.viewport.metresPerPixel
        colour: Theme.muted
        backing: Theme.map.land
        font: Theme.tag
    }

    Card {
        id: zoom

        anchors.right: parent.right
        anchors.bottom: credit.top
        anchors.rightMargin: root.inset
        anchors.bottomMargin: Theme.unit
        width: buttons.implicitWidth + 2
        height: buttons.implicitHeight + 2

        ColumnLayout {
            id: buttons

            anchors.centerIn: parent
            spacing: 0

            PushButton {
                objectName: "baseMapButton"
                text: qsTr("Base map")
                glyphOnly: true
                glyph: Icons.layers
                onClicked: baseMaps.open()

                BaseMapMenu {
                    id: baseMaps

                    x: -width - Theme.unit
                    y: zoom.height - height
                    commands: root.commands.plan
                }
            }

            PushButton {
                objectName: "zoomIn"
                text: qsTr("Zoom in")
                glyphOnly: true
                glyph: Icons.plus
                onClicked: map.zoom(0.5)
            }

            PushButton {
                text: qsTr("Zoom out")
                glyphOnly: true
                glyph: Icons.minus
                onClicked: map.zoom(-0.5)
            }

            PushButton {
                action: root.commands.fitMap
                glyphOnly: true
                glyph: Icons.fit
            }
        }
    }

    Copy {
        id: credit

        objectName: "mapCredit"
        anchors.left: legend.left
        anchors.right: zoom.right
        anchors.bottom: parent.bottom
        anchors.bottomMargin: Theme.unit
        text: [map.tileProblem, root.workspace.scene.credit].join(" ").trim()
        font: Theme.tag
        color: map.tileProblem === "" ? Theme.muted : Theme.warning
        horizontalAlignment: Text.AlignRight
    }

    Rectangle {
        anchors.fill: parent
        visible: root.commands.videoEnlarged
        color: Theme.window

        MouseArea {
            anchors.fill: parent
            hoverEnabled: true
            onWheel: wheel => wheel.accepted = true
        }

        VideoPane {
            anchors.fill: parent
            anchors.margins: root.inset
            enlarged: true
            player: root.workspace.player
            commands: root.commands
        }
    }
}
