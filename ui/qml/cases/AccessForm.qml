pragma ComponentBehavior: Bound

import QtQuick
import QtQuick.Controls.Basic
import QtQuick.Layouts
import Centipede.Console

// Who can read a file or a folder, and who can add to it.
Form {
    id: root

    required property Cases cases
    property string path
    property int everyone
    // Levels by name.
    property var grants: ({})
    // The same from the folders above, with everyone's under the empty name.
    property var inherited: ({})
    property list<string> people

    function levelsFor(name: string): list<string> {
        const above = Math.max(inherited[""] ?? 0, inherited[name] ?? 0);
        return [[qsTr("No access"), qsTr("Inherits read"), qsTr("Inherits write")][above], qsTr("Read"), qsTr("Write")];
    }

    function edit(entry: var): void {
        path = entry.path;
        everyone = entry.everyone;
        grants = Object.assign(Object.create(null), entry.grants);
        inherited = Object.assign(Object.create(null), entry.inherited);
        people = Array.from(cases.user.people).filter(name => name !== (entry.owner || cases.user.name));
        title = qsTr("Access to “%1”").arg(entry.name);
        text = entry.folder ? qsTr("This holds for all that is in the folder, now and later. The nodes enforce it.") : qsTr("Whoever can write can add versions. The nodes enforce this, and the lists of the folders above.");
        ask({});
    }

    desk: cases.browser
    verb: qsTr("Set access")

    onSubmitted: cases.browser.setAccess(path, everyone, grants)

    Choice {
        objectName: "accessOfEveryone"
        name: qsTr("Everyone")
        nameWidth: 28 * Theme.unit
        labels: root.levelsFor("")
        current: root.everyone

        onChosen: index => root.everyone = index
    }

    ListView {
        id: list

        Layout.fillWidth: true
        implicitHeight: Math.min(contentHeight, 60 * Theme.unit)
        clip: true
        spacing: 2 * Theme.unit
        boundsBehavior: Flickable.StopAtBounds
        model: root.people
        ScrollBar.vertical: Scroller {}

        delegate: Choice {
            required property string modelData

            objectName: "accessOf-" + modelData
            width: list.width
            name: modelData
            nameWidth: 28 * Theme.unit
            labels: root.levelsFor(modelData)
            current: root.grants[modelData] ?? 0

            onChosen: index => {
                const changed = Object.assign(Object.create(null), root.grants);
                changed[modelData] = index;
                root.grants = changed;
            }
        }
    }
}
