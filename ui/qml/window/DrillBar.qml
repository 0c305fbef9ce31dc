import QtQuick
import QtQuick.Layouts
import Centipede.Console

// Floats over the map with the drill's next step.
Card {
    id: root

    required property Commands commands
    readonly property Drill drill: commands.drill
    readonly property bool ready: drill.wouldDestroy > 0

    function cameras(count: int): string {
        return count === 1 ? qsTr("1 camera") : qsTr("%L1 cameras").arg(count);
    }

    function describe(): string {
        if (drill.busy) {
            return drill.stage + "…";
        }
        if (commands.attack.placing) {
            return qsTr("Click the map to place an attack");
        }
        if (ready) {
            if (drill.falloff > 0) {
                return qsTr("Expect %1 destroyed, and %2 losing footage").arg(drill.wouldDestroy.toLocaleString(Qt.locale(), "f", 1)).arg(drill.wouldLose.toLocaleString(Qt.locale(), "f", 1));
            }
            const targets = cameras(drill.wouldDestroy);
            if (drill.wouldLose > 0) {
                return qsTr("Destroys %1, and loses the footage of %L2").arg(targets).arg(drill.wouldLose);
            }
            return qsTr("Destroys %1, and loses no footage").arg(targets);
        }
        if (drill.lost > 0 && commands.workspace.live.active) {
            return qsTr("%1 left out. Without them, %L2 would lose footage").arg(cameras(drill.destroyed)).arg(drill.lost);
        }
        if (drill.lost > 0) {
            return qsTr("%1 destroyed. Across the site, %L2 lost footage").arg(cameras(drill.destroyed)).arg(drill.lost);
        }
        if (drill.destroyed > 0) {
            const wording = commands.workspace.live.active ? qsTr("%1 left out. Click one to play it from the others") : commands.running ? qsTr("%1 destroyed. Click one to play its last seconds") : qsTr("%1 destroyed, and no footage lost");
            return wording.arg(cameras(drill.destroyed));
        }
        if (drill.placed) {
            return drill.prediction !== "" ? qsTr("Chance spared every camera") : qsTr("No camera is inside. Drag the rim or the centre");
        }
        return qsTr("Would the footage survive an attack?");
    }

    implicitWidth: row.implicitWidth + 6 * Theme.unit
    implicitHeight: Theme.controlHeight + 4 * Theme.unit

    RowLayout {
        id: row

        anchors.fill: parent
        anchors.leftMargin: 4 * Theme.unit
        anchors.rightMargin: 2 * Theme.unit
        spacing: 2 * Theme.unit

        Copy {
            objectName: "drillSummary"
            Layout.fillWidth: true
            Layout.rightMargin: 2 * Theme.unit
            text: root.describe()
        }

        PushButton {
            objectName: "placeButton"
            visible: !root.commands.attack.placing && !root.drill.placed && !root.drill.busy
            text: qsTr("Place an attack")
            glyph: Icons.target
            primary: root.drill.destroyed === 0

            onClicked: {
                root.commands.show(Commands.Task.Drill);
                root.commands.attack.armed = true;
            }
        }

        PushButton {
            objectName: "runButton"
            visible: root.ready && !root.drill.busy
            action: root.commands.attack.runAttack
            primary: true
        }

        PushButton {
            objectName: "restoreButton"
            visible: enabled
            action: root.commands.attack.restore
            glyph: Icons.again
            primary: !root.ready
        }

        PushButton {
            visible: enabled
            action: root.commands.attack.clearAttack
            glyphOnly: true
            glyph: Icons.close
        }
    }
}
