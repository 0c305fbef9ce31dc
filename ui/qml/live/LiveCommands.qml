import QtQuick
import QtQuick.Controls.Basic
import QtQuick.Layouts
import QtPositioning
import Centipede.Console

// What the operator can ask of the running site's coordinator.
Item {
    id: root

    required property Workspace workspace
    readonly property alias site: site
    readonly property LiveDesk desk: workspace.desk
    readonly property LiveView live: workspace.live
    readonly property Selection selection: workspace.selection
    readonly property bool selected: live.active && selection.camera >= 0
    // The next click on the map gives the new camera's position.
    property bool picking: false

    readonly property Action addCamera: Action {
        text: qsTr("Add a camera…")
        enabled: root.live.mayAdminister
        onTriggered: cameraForm.ask({
            streams: "1"
        })
    }
    readonly property Action addUser: Action {
        text: qsTr("Add a person…")
        enabled: root.live.mayAdminister
        onTriggered: {
            role.current = 0;
            reader.checked = false;
            userForm.ask({});
        }
    }
    readonly property Action addCarrier: Action {
        text: qsTr("Add a carrier…")
        enabled: root.live.mayAdminister
        onTriggered: carrierForm.ask({})
    }
    readonly property Action addArchive: Action {
        text: qsTr("Add an archive…")
        enabled: root.live.mayAdminister
        onTriggered: archiveForm.ask({})
    }
    readonly property Action check: Action {
        text: qsTr("Check and repair now")
        enabled: root.live.mayOperate && root.workspace.session.planned
        onTriggered: root.desk.check()
    }
    readonly property Action lock: Action {
        text: qsTr("Lock footage…")
        enabled: root.selection.camera >= 0 && root.live.mayOperate && !root.selection.storageOnly
        onTriggered: root.askToLock([root.selection.camera], root.workspace.review.lastMinutesOf(root.selection.camera, 60))
    }
    readonly property Action move: Action {
        text: qsTr("Move…")
        enabled: root.selected && root.live.mayAdminister
        onTriggered: moveForm.ask(root.selection.fields)
    }
    readonly property Action retire: Action {
        text: qsTr("Retire…")
        enabled: root.selected && root.live.mayAdminister && !root.live.camera.retired
        onTriggered: root.confirm(qsTr("Retire %1?").arg(root.selection.label), qsTr("It stops recording, and the shards that it holds move to other nodes. Its own footage stays."), qsTr("Retire"), () => root.desk.retire(root.selection.fields.id))
    }
    readonly property Action revoke: Action {
        text: qsTr("Revoke…")
        enabled: root.selected && root.live.mayAdminister && !root.live.camera.revoked
        onTriggered: root.confirm(qsTr("Revoke %1?").arg(root.selection.label), qsTr("Every node refuses this device from now on, until it is added again. Its earlier footage stays, and can still be verified."), qsTr("Revoke"), () => root.desk.revoke(root.selection.fields.id))
    }

    signal transfersWanted

    function confirm(title: string, text: string, verb: string, deed: var): void {
        question.title = title;
        question.text = text;
        question.verb = verb;
        question.deed = deed;
        question.open();
    }

    // The range has from and to, as text.
    function askToLock(cameras: list<int>, range: var): void {
        lockForm.cameras = Array.from(cameras);
        lockForm.ask(range);
    }

    function picked(position: geoCoordinate): void {
        picking = false;
        cameraForm.ask(Object.assign(cameraForm.values(), {
            position: position.latitude.toFixed(6) + ", " + position.longitude.toFixed(6)
        }));
    }

    SiteForms {
        id: site

        workspace: root.workspace
    }

    Connections {
        target: root.desk

        function onInvited(line: string, text: string): void {
            invitation.line = line;
            invitation.text = text;
            invitation.open();
        }

        // A dialog shows its own problem.
        function onFinished(problem: string): void {
            if (problem !== "" && !root.Overlay.overlay.visible) {
                root.workspace.session.noticed(problem, true);
            }
        }
    }

    Invitation {
        id: invitation
    }

    Message {
        id: question

        property var deed

        onAccepted: deed.call()
    }

    Form {
        id: cameraForm

        desk: root.desk
        title: qsTr("Add a camera")
        text: qsTr("You get one line to run on the device. It makes its own keys, and asks for each stream’s address. With no streams it only stores.")
        verb: qsTr("Get the line")
        fields: [
            {
                key: "id",
                name: qsTr("Id"),
                hint: qsTr("Such as north-gate")
            },
            {
                key: "name",
                name: qsTr("Name"),
                hint: qsTr("Optional")
            },
            {
                key: "position",
                name: qsTr("Position"),
                hint: qsTr("Latitude, longitude")
            },
            {
                key: "streams",
                name: qsTr("Streams")
            }
        ]

        onSubmitted: values => root.desk.addCamera(values)

        PushButton {
            objectName: "pickPosition"
            Layout.leftMargin: 27 * Theme.unit
            visible: root.workspace.cameras.total > 0
            text: qsTr("Pick the position on the map")
            glyph: Icons.target

            onClicked: {
                cameraForm.close();
                root.picking = true;
            }
        }
    }

    Form {
        id: carrierForm

        desk: root.desk
        title: qsTr("Add a carrier")
        text: qsTr("A carrier is a node on a vehicle. Where it joins the network of a district that is cut off, it takes sealed footage on board, and delivers it when it is back in reach. You get one line to run on it.")
        verb: qsTr("Get the line")
        fields: [
            {
                key: "id",
                name: qsTr("Id"),
                hint: qsTr("Such as patrol-1")
            },
            {
                key: "position",
                name: qsTr("Its base"),
                hint: qsTr("Latitude, longitude")
            }
        ]

        onSubmitted: values => root.desk.addCarrier(values)
    }

    Form {
        id: archiveForm

        desk: root.desk
        title: qsTr("Add an archive")
        text: qsTr("An archive is a node far from the site, which keeps sealed copies and can open none. It must be able to reach the coordinator and the site’s nodes. You get one line to run on it.")
        verb: qsTr("Get the line")
        fields: [
            {
                key: "id",
                name: qsTr("Id"),
                hint: qsTr("Such as county-vault")
            },
            {
                key: "position",
                name: qsTr("Position"),
                hint: qsTr("Latitude, longitude")
            }
        ]

        onSubmitted: values => root.desk.addArchive(values)
    }

    Form {
        id: userForm

        desk: root.desk
        title: qsTr("Add a person")
        text: qsTr("A viewer sees the site. An operator also locks footage, repairs and acknowledges alerts. An administrator also changes its cameras, people and settings.")
        verb: qsTr("Get the invitation")
        fields: [
            {
                key: "name",
                name: qsTr("Name")
            }
        ]

        onSubmitted: values => root.desk.addUser(values.name, role.current, reader.checked)

        RoleChoice {
            id: role

            current: 0
            nameWidth: 26 * Theme.unit

            onChosen: index => current = index
        }

        Tick {
            id: reader

            objectName: "newReader"
            text: qsTr("Can open footage recorded after they join")
        }
    }

    Form {
        id: lockForm

        property list<int> cameras

        desk: root.desk
        title: cameras.length === 1 ? qsTr("Lock one camera’s footage") : qsTr("Lock the footage of %L1 cameras").arg(cameras.length)
        text: qsTr("Holders keep it, whatever its age, until the lock is released. Times are local unless they name a zone.")
        verb: qsTr("Lock")
        fields: [
            {
                key: "reason",
                name: qsTr("Reason")
            },
            {
                key: "from",
                name: qsTr("From")
            },
            {
                key: "to",
                name: qsTr("To")
            }
        ]

        onSubmitted: values => root.desk.lock(cameras, values)
    }

    Form {
        id: moveForm

        desk: root.desk
        title: qsTr("Move %1").arg(root.selection.label)
        text: qsTr("The planner then goes by this position, whatever the device says.")
        verb: qsTr("Move")
        fields: [
            {
                key: "position",
                name: qsTr("Position")
            }
        ]

        onSubmitted: values => root.desk.moveCamera(root.selection.fields.id, values.position)
    }
}
