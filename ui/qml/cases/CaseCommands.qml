pragma ComponentBehavior: Bound

import QtQuick
import QtQuick.Controls.Basic
import Centipede.Console

// What the operator can ask of the drive and of messages, with the dialogs.
Item {
    id: root

    enum Page {
        Files,
        Messages,
        Storage
    }

    required property Workspace workspace
    required property bool running
    required property bool reviewing
    required property LiveCommands live
    readonly property Cases cases: workspace.cases
    readonly property list<string> importances: [qsTr("Routine"), qsTr("Important"), qsTr("Critical")]
    property int page: CaseCommands.Page.Files
    // Where things were last added, or are being looked at.
    property string lastCase: ""

    readonly property Action addFiles: Action {
        text: qsTr("Add files…")
        enabled: root.running && root.cases.browser.writable
        onTriggered: filesDialog.ask("")
    }
    readonly property Action addFolder: Action {
        text: qsTr("Add a folder…")
        enabled: root.running && root.cases.browser.writable
        onTriggered: folderDialog.ask("")
    }
    readonly property Action makeFolder: Action {
        text: qsTr("New folder…")
        enabled: root.running && root.cases.browser.writable
        onTriggered: folderForm.ask({})
    }
    readonly property Action addRange: Action {
        text: qsTr("Add the range to a case…")
        enabled: root.running && root.reviewing
        onTriggered: {
            addForm.file = "";
            addForm.cameras = Array.from(root.workspace.review.cameras);
            addForm.ask(Object.assign({
                "case": root.lastCase
            }, root.workspace.review.chosenRange()));
        }
    }
    readonly property Action sendRange: Action {
        text: qsTr("Send the range to someone…")
        enabled: root.running && root.reviewing
        onTriggered: letter.writeWithClip(root.workspace.review.cameras, root.workspace.review.chosenRange())
    }
    readonly property Action addReport: Action {
        text: qsTr("Add the last report to a case…")
        enabled: root.running && root.workspace.reporter.lastFile.toString() !== ""
        onTriggered: root.askToAdd(root.workspace.reporter.lastFile)
    }
    readonly property Action write: Action {
        text: qsTr("New message…")
        shortcut: "Ctrl+Shift+M"
        enabled: root.running
        onTriggered: letter.write("", "")
    }
    readonly property Action watchFolder: Action {
        text: qsTr("Watch a folder…")
        enabled: root.running
        onTriggered: watchDialog.ask("")
    }
    readonly property Action addUser: Action {
        text: qsTr("Add a user…")
        enabled: root.cases.user.switchable
        onTriggered: userForm.ask({})
    }
    readonly property Action chooseStation: Action {
        text: qsTr("Station…")
        enabled: root.running
        onTriggered: stationForm.ask({
            station: root.cases.inbox.station
        })
    }

    function askToAdd(file: url): void {
        addForm.file = file;
        addForm.ask({
            "case": lastCase
        });
    }

    function askToSave(entry: var, version: int): void {
        saveDialog.path = entry.path;
        saveDialog.version = version;
        saveDialog.purpose = entry.folder ? FileChooser.Purpose.OpenFolder : FileChooser.Purpose.SaveFile;
        saveDialog.ask(entry.folder ? "" : cases.transfers.suggestFile(entry.name));
    }

    function askToRemove(entry: var, version: int): void {
        if (!entry.managed) {
            return;
        }
        const what = version > 0 ? qsTr("Version %1 of “%2” will be gone for good.").arg(version).arg(entry.name) : entry.folder ? qsTr("“%1” and all that is in it will be gone for good.").arg(entry.name) : qsTr("“%1” will be gone for good, with all its versions.").arg(entry.name);
        live.confirm(qsTr("Remove it from the drive?"), what + " " + qsTr("Other people’s copies stay."), qsTr("Remove"), () => cases.browser.remove(entry.path, version));
    }

    function askForAccess(entry: var): void {
        access.edit(entry);
    }

    function writeTo(person: string, file: url): void {
        letter.write(person, file);
    }

    component Importance: Choice {
        objectName: "importance"
        name: qsTr("Importance")
        nameWidth: 26 * Theme.unit
        labels: root.importances
        current: 0

        onChosen: index => current = index
        onVisibleChanged: current = 0
    }

    Connections {
        target: root.cases.browser

        function onEntriesChanged(): void {
            if (root.cases.browser.folder !== "/") {
                root.lastCase = root.cases.browser.folder.slice(1);
            }
        }
    }

    Connections {
        target: root.cases.transfers
        enabled: !addForm.visible

        function onRefused(why: string): void {
            root.workspace.session.noticed(why, true);
        }
    }

    Form {
        id: addForm

        // A file or a folder, or else these cameras' footage.
        property url file
        property list<int> cameras
        readonly property bool footage: file.toString() === ""

        desk: root.cases.transfers
        title: !footage ? qsTr("Add it to a case") : cameras.length === 1 ? qsTr("Add one camera’s footage to a case") : qsTr("Add the footage of %L1 cameras to a case").arg(cameras.length)
        text: footage ? qsTr("A case is a folder of the drive, made if need be. It gets ordinary MP4s, which stay after the footage itself expires. For signed evidence, add an export.") : qsTr("A case is a folder of the drive, made if need be.")
        verb: qsTr("Add")
        fields: [
            {
                key: "case",
                name: qsTr("Case"),
                hint: qsTr("Such as a case number")
            }
        ].concat(footage ? [
            {
                key: "from",
                name: qsTr("From")
            },
            {
                key: "to",
                name: qsTr("To")
            }
        ] : [])

        onSubmitted: values => {
            root.lastCase = values["case"];
            values.importance = added.current;
            if (footage) {
                root.cases.transfers.addClips(cameras, values);
            } else {
                root.cases.transfers.addFile(file, values);
            }
        }

        Importance {
            id: added
        }
    }

    Form {
        id: folderForm

        desk: root.cases.browser
        title: qsTr("New folder")
        text: qsTr("It is yours. Whoever you give access to it has that access to all that is in it.")
        verb: qsTr("Make it")
        fields: [
            {
                key: "folderName",
                name: qsTr("Name")
            }
        ]

        onSubmitted: values => root.cases.browser.makeFolder(values.folderName)
    }

    Form {
        id: watchForm

        property url folder

        desk: root.cases.watch
        title: qsTr("Watch the folder")
        text: qsTr("Its files go into the drive now, and whenever they change while this site is open.")
        verb: qsTr("Watch")
        fields: [
            {
                key: "watchCase",
                name: qsTr("Into the case")
            }
        ]

        onSubmitted: values => root.cases.watch.add(folder, values.watchCase, watched.current)

        Importance {
            id: watched
        }
    }

    Form {
        id: userForm

        desk: root.cases.user
        title: qsTr("Add a user")
        text: qsTr("An emulated site keeps all its users’ keys, so that you can act as any of them.")
        verb: qsTr("Add")
        fields: [
            {
                key: "userName",
                name: qsTr("Name")
            }
        ]

        onSubmitted: values => root.cases.user.add(values.userName)
    }

    Form {
        id: stationForm

        desk: root.cases.inbox
        title: qsTr("Your station")
        text: qsTr("Name a node near you, and relays bring your messages there when your district is cut off.")
        verb: qsTr("Set")
        fields: [
            {
                key: "station",
                name: qsTr("Node’s id"),
                hint: qsTr("Empty for none")
            }
        ]

        onSubmitted: values => root.cases.inbox.setStation(values.station)
    }

    AccessForm {
        id: access

        cases: root.cases
    }

    LetterForm {
        id: letter

        cases: root.cases
    }

    FileChooser {
        id: filesDialog

        purpose: FileChooser.Purpose.OpenFiles
        title: qsTr("Choose files to put in the drive")
        surface: Theme.surface

        onChosenAll: urls => root.cases.transfers.put(urls, root.cases.browser.folder)
    }

    FileChooser {
        id: folderDialog

        purpose: FileChooser.Purpose.OpenFolder
        title: qsTr("Choose a folder to put in the drive")
        surface: Theme.surface

        onChosen: url => root.cases.transfers.put([url], root.cases.browser.folder)
    }

    FileChooser {
        id: watchDialog

        purpose: FileChooser.Purpose.OpenFolder
        title: qsTr("Choose a folder to watch")
        surface: Theme.surface

        onChosen: url => {
            watchForm.folder = url;
            watchForm.ask({
                watchCase: root.cases.transfers.nameOf(url)
            });
        }
    }

    FileChooser {
        id: saveDialog

        property string path
        property int version

        title: qsTr("Save a copy, which is not encrypted")
        surface: Theme.surface

        onChosen: url => root.cases.transfers.get(path, version, url, purpose === FileChooser.Purpose.OpenFolder)
    }
}
