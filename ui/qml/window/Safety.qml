import QtQuick
import Centipede.Console

// Is all footage safe, and up to what radius? In words.
QtObject {
    required property Workspace workspace
    readonly property CameraModel cameras: workspace.cameras
    readonly property bool planned: workspace.session.planned
    readonly property int lost: Math.max(cameras.unreadable, workspace.drill.lost)
    readonly property bool allWell: planned && workspace.live.doubt === "" && lost === 0 && cameras.exposed === 0
    readonly property color tone: {
        if (allWell) {
            return cameras.onTheEdge ? Theme.warning : Theme.good;
        }
        return workspace.editor.job.busy ? Theme.muted : lost > 0 ? Theme.dangerText : Theme.warning;
    }
    readonly property string verdict: {
        if (workspace.live.doubt !== "") {
            return workspace.live.doubt;
        }
        if (!planned) {
            return workspace.editor.job.busy ? qsTr("Planning…") : qsTr("There is no schedule");
        }
        if (workspace.session.phase === Session.Phase.Planning && allWell) {
            return cameras.onTheEdge ? qsTr("This plan has no margin") : qsTr("This plan protects all footage");
        }
        if (workspace.drill.lost > 0) {
            return (workspace.live.active ? qsTr("%1 footage would be lost") : qsTr("%1 footage is lost")).arg(whose(lost));
        }
        if (lost > 0) {
            return qsTr("%1 footage is out of reach").arg(whose(lost));
        }
        if (allWell && workspace.live.anyLost) {
            return qsTr("Some footage is beyond repair. The rest is safe");
        }
        if (cameras.silent > 0) {
            return cameras.silent === 1 ? qsTr("One camera is silent. Anything it records is not yet protected") : qsTr("%L1 cameras are silent. Anything they record is not yet protected").arg(cameras.silent);
        }
        return allWell ? qsTr("All footage is safe") : qsTr("%1 newest footage is not yet protected").arg(whose(cameras.exposed));
    }
    readonly property string reach: {
        if (!planned || workspace.live.doubt !== "" || lost > 0 || cameras.safeRadiusText === "") {
            return "";
        }
        if (cameras.onTheEdge) {
            return qsTr("An attack on a single spot would now lose some");
        }
        if (!allWell) {
            return qsTr("What is stored survives an attack up to %1").arg(cameras.safeRadiusText);
        }
        const wording = workspace.drill.destroyed > 0 ? qsTr("It survives any further attack with a radius up to %1") : qsTr("It survives any attack with a radius up to %1");
        return wording.arg(cameras.safeRadiusText);
    }

    function whose(count: int): string {
        return count === 1 ? qsTr("One camera’s") : qsTr("%L1 cameras’").arg(count);
    }
}
