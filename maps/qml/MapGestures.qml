import QtQuick
import Centipede.Maps

// Decides what the pointer means on the map: pick, pan, zoom, or place and drag an attack or a camera.
MouseArea {
    id: root

    enum Grip {
        Nothing,
        Centre,
        Rim,
        Camera
    }

    required property CameraLayer cameras
    required property AttackDisc disc
    property bool placing
    // Dragging on from the press that places sets a radius.
    property bool sizing
    property int movableCamera: -1

    // What a drag from here takes hold of.
    property int grip: MapGestures.Grip.Nothing
    property int hoveredCamera: -1
    property bool overCluster: false
    property point lastPoint
    property bool dragging: false
    property bool justPlaced: false

    signal cameraClicked(int camera)
    signal panned(real dx, real dy)
    signal zoomed(point point, real steps)
    signal placed(point point)
    signal centreDragged(point point)
    signal rimDragged(point point)
    signal cameraDragged(point point)
    signal cameraDropped(point point)

    function survey(point: point): void {
        if (!placing && cameras.isOn(movableCamera, point)) {
            grip = MapGestures.Grip.Camera;
        } else if (disc.isOnCentre(point)) {
            grip = MapGestures.Grip.Centre;
        } else {
            grip = disc.isOnRim(point) ? MapGestures.Grip.Rim : MapGestures.Grip.Nothing;
        }
        hoveredCamera = placing ? -1 : cameras.cameraAt(point);
        overCluster = !placing && hoveredCamera < 0 && cameras.clusterAt(point) > 0;
    }

    function dragTo(point: point): void {
        dragging = dragging || Math.hypot(point.x - lastPoint.x, point.y - lastPoint.y) > 4;
        if (!dragging) {
            return;
        }
        if (grip === MapGestures.Grip.Centre) {
            centreDragged(point);
        } else if (grip === MapGestures.Grip.Rim) {
            disc.pointHandleAt(point);
            rimDragged(point);
        } else if (grip === MapGestures.Grip.Camera) {
            cameraDragged(point);
        } else {
            panned(point.x - lastPoint.x, point.y - lastPoint.y);
        }
        lastPoint = point;
        hoveredCamera = -1;
    }

    hoverEnabled: true
    cursorShape: {
        if (placing) {
            return Qt.CrossCursor;
        }
        if ((hoveredCamera >= 0 || overCluster) && grip !== MapGestures.Grip.Camera) {
            return Qt.PointingHandCursor;
        }
        if (grip !== MapGestures.Grip.Nothing) {
            return grip === MapGestures.Grip.Rim ? Qt.SizeHorCursor : Qt.SizeAllCursor;
        }
        return dragging ? Qt.ClosedHandCursor : Qt.ArrowCursor;
    }

    onPressed: mouse => {
        lastPoint = Qt.point(mouse.x, mouse.y);
        survey(lastPoint);
        justPlaced = placing;
        if (placing) {
            const next = sizing ? MapGestures.Grip.Rim : MapGestures.Grip.Nothing;
            placed(lastPoint);
            grip = next;
        }
    }
    onPositionChanged: mouse => pressed ? dragTo(Qt.point(mouse.x, mouse.y)) : survey(Qt.point(mouse.x, mouse.y))
    onReleased: mouse => {
        if (!dragging && !justPlaced && overCluster) {
            zoomed(lastPoint, 1.5);
        } else if (!dragging && !justPlaced && (hoveredCamera >= 0 || grip === MapGestures.Grip.Nothing)) {
            cameraClicked(hoveredCamera);
        }
        if (dragging && grip === MapGestures.Grip.Camera) {
            cameraDropped(Qt.point(mouse.x, mouse.y));
        }
        dragging = false;
        survey(Qt.point(mouse.x, mouse.y));
    }
    onExited: hoveredCamera = -1
    onWheel: wheel => zoomed(Qt.point(wheel.x, wheel.y), wheel.angleDelta.y / 360)

    PinchHandler {
        id: pinch

        target: null
        onScaleChanged: delta => root.zoomed(pinch.centroid.position, Math.log2(delta))
    }
}
