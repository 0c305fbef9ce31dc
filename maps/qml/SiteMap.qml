pragma ComponentBehavior: Bound

import QtQuick
import QtLocation
import QtPositioning
import Centipede.Maps

// The map of a site. It uses the network only if its scene has a tile server.
FocusScope {
    id: root

    required property MapScene scene
    required property mapColours colours
    property font font

    // The attack that can be dragged. Its centre is invalid while there is none.
    property geoCoordinate attackCentre
    property real attackRadius
    property string attackLabel
    property color attackColour: colours.warning
    property bool attackEditable: true
    property alias clustered: cameras.clustered
    // The attack's other discs, and attacks that have been run, as {centre, radius}.
    property list<var> otherDiscs
    property list<var> strikes
    // Where cameras have really been lost.
    property list<var> areas
    // The next click places an attack.
    property bool placing: false
    // The next click adds a camera.
    property bool adding: false
    // The camera that a drag moves, or -1.
    property int movableCamera: -1
    // A place to draw attention to, and what it is.
    property geoCoordinate pin
    property string pinLabel
    // Room that other things take at the map's edges, which fitting leaves free.
    property real topInset: 0
    property real bottomInset: 0

    readonly property alias centre: map.center
    readonly property alias viewport: viewport
    readonly property bool settled: baseMap.settled && tiles.settled
    readonly property alias tileProblem: tiles.problem
    // Until the user moves the map, it keeps the whole site in view.
    property bool fitted: true

    signal cameraClicked(int camera)
    signal attackPlaced(geoCoordinate centre)
    signal attackMoved(geoCoordinate centre)
    signal attackResized(real radius)
    signal cameraAdded(geoCoordinate position)
    signal cameraMoved(int camera, geoCoordinate position)

    function fit(): void {
        map.zoomLevel = scene.zoomToFit(width - 96, height - topInset - bottomInset - 56);
        map.alignCoordinateToPoint(scene.centre, Qt.point(width / 2, (height + topInset - bottomInset) / 2));
        fitted = true;
    }

    function pan(dx: real, dy: real): void {
        map.alignCoordinateToPoint(map.center, Qt.point(width / 2 + dx, height / 2 + dy));
        fitted = false;
    }

    function zoomAt(point: point, steps: real): void {
        const anchor = map.toCoordinate(point, false);
        map.zoomLevel += steps;
        map.alignCoordinateToPoint(anchor, point);
        fitted = false;
    }

    function zoom(steps: real): void {
        zoomAt(Qt.point(width / 2, height / 2), steps);
    }

    function reveal(position: geoCoordinate): void {
        const point = viewport.toScreen(position);
        if (position.isValid && (point.x < 0 || point.x > width || point.y < 0 || point.y > height)) {
            map.center = position;
            fitted = false;
        }
    }

    function refit(): void {
        if (fitted) {
            fit();
        }
    }

    activeFocusOnTab: true
    clip: true
    Accessible.role: Accessible.Graphic
    Accessible.name: qsTr("Map of the cameras. Arrow keys move it; plus and minus zoom.")

    onWidthChanged: Qt.callLater(refit)
    onHeightChanged: Qt.callLater(refit)

    Keys.onLeftPressed: pan(80, 0)
    Keys.onRightPressed: pan(-80, 0)
    Keys.onUpPressed: pan(0, 80)
    Keys.onDownPressed: pan(0, -80)
    Keys.onPressed: event => {
        const steps = event.key === Qt.Key_Plus || event.key === Qt.Key_Equal ? 0.5 : event.key === Qt.Key_Minus ? -0.5 : 0;
        event.accepted = steps !== 0;
        if (event.accepted) {
            zoom(steps);
        }
    }

    Connections {
        target: root.scene

        function onSiteChanged(): void {
            root.fit();
        }
    }

    Viewport {
        id: viewport

        centre: map.center
        zoom: map.zoomLevel
        size: Qt.size(map.width, map.height)
    }

    Map {
        id: map

        objectName: "geoMap"
        anchors.fill: parent
        color: root.colours.land
        copyrightsVisible: false
        maximumZoomLevel: 19
        plugin: Plugin {
            name: "itemsoverlay"
        }

        onMapReadyChanged: Qt.callLater(root.refit)

        BaseMapLayer {
            id: baseMap

            anchors.fill: parent
            scene: root.scene
            viewport: viewport
            colours: root.colours
            font: root.font
        }

        Graticule {
            anchors.fill: parent
            visible: root.scene.bare
            viewport: viewport
            colours: root.colours
            font: root.font
        }

        TileLayer {
            id: tiles

            anchors.fill: parent
            scene: root.scene
            viewport: viewport
            colours: root.colours
        }

        HeatLayer {
            anchors.fill: parent
            scene: root.scene
            viewport: viewport
            colours: root.colours
        }

        Discs {
            viewport: viewport
            model: root.strikes
            fill: Qt.alpha("black", 0.26)
            rim: Qt.alpha(root.colours.faintText, 0.7)
        }

        Discs {
            viewport: viewport
            model: root.areas
            fill: Qt.alpha(root.colours.danger, 0.18)
            rim: root.colours.danger
        }

        Discs {
            viewport: viewport
            model: root.otherDiscs
            fill: Qt.alpha(root.colours.warning, 0.11)
            rim: root.colours.warning
        }

        MapPolygon {
            z: 1
            visible: root.attackCentre.isValid
            path: viewport.rim(root.attackCentre, root.attackRadius)
            color: Qt.alpha(root.attackColour, 0.11)
            border.color: root.attackColour
            border.width: gestures.grip === MapGestures.Grip.Rim ? 3 : 2
            autoFadeIn: false
        }
    }

    Flows {
        anchors.fill: parent
        scene: root.scene
        viewport: viewport
        colours: root.colours
    }

    CameraLayer {
        id: cameras

        objectName: "cameraLayer"
        anchors.fill: parent
        scene: root.scene
        viewport: viewport
        colours: root.colours
        font: root.font
        hovered: gestures.hoveredCamera
    }

    MapPin {
        visible: root.pin.isValid
        viewport: viewport
        position: root.pin
        label: root.pinLabel
        colours: root.colours
        font: root.font
    }

    AttackDisc {
        id: disc

        anchors.fill: parent
        visible: root.attackCentre.isValid && root.attackEditable
        viewport: viewport
        centre: root.attackCentre
        radius: root.attackRadius
        label: root.attackLabel
        tone: root.attackColour
        colours: root.colours
        font: root.font
    }

    MapGestures {
        id: gestures

        anchors.fill: parent
        cameras: cameras
        disc: disc
        placing: root.placing || root.adding
        sizing: root.placing
        movableCamera: root.movableCamera

        onPressed: root.forceActiveFocus()
        onCameraClicked: camera => root.cameraClicked(camera)
        onPanned: (dx, dy) => root.pan(dx, dy)
        onZoomed: (point, steps) => root.zoomAt(point, steps)
        onPlaced: point => root.adding ? root.cameraAdded(map.toCoordinate(point, false)) : root.attackPlaced(map.toCoordinate(point, false))
        onCameraDragged: point => root.scene.nudge(root.movableCamera, map.toCoordinate(point, false))
        onCameraDropped: point => root.cameraMoved(root.movableCamera, map.toCoordinate(point, false))
        onCentreDragged: point => root.attackMoved(map.toCoordinate(point, false))
        onRimDragged: point => root.attackResized(viewport.distance(root.attackCentre, map.toCoordinate(point, false)))
    }
}
