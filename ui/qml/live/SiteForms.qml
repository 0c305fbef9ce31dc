import QtQuick
import QtQuick.Controls.Basic
import Centipede.Console

// Making, opening and safeguarding a live site's folder.
Item {
    id: root

    required property Workspace workspace
    readonly property LiveDesk desk: workspace.desk
    readonly property var folderField: ({
            key: "folder",
            name: qsTr("Folder"),
            hint: qsTr("The console’s own")
        })
    readonly property var addressField: ({
            key: "address",
            name: qsTr("Address"),
            hint: qsTr("The old one")
        })
    readonly property var passphraseField: ({
            key: "passphrase",
            name: qsTr("Passphrase"),
            secret: true
        })
    readonly property list<var> newPassphrase: [
        {
            key: "passphrase",
            name: qsTr("New passphrase"),
            hint: qsTr("Ten characters or more"),
            secret: true
        },
        {
            key: "again",
            name: qsTr("The same again"),
            secret: true
        }
    ]
    // A new site is offered its kit as soon as it is open.
    property bool kitOwed: false

    readonly property Action create: Action {
        text: qsTr("Create a live site…")
        onTriggered: createForm.ask({
            address: root.desk.hostName
        })
    }
    readonly property Action join: Action {
        text: qsTr("Connect to a live site…")
        onTriggered: joinForm.ask({})
    }
    readonly property Action restore: Action {
        text: qsTr("Restore a live site…")
        onTriggered: restoreDialog.ask("")
    }
    readonly property Action kit: Action {
        text: qsTr("Make a recovery kit…")
        enabled: root.workspace.live.home
        onTriggered: kitForm.ask({
            custodians: "3",
            needed: "2",
            folder: "~/centipede-kit"
        })
    }
    readonly property Action backUp: Action {
        text: qsTr("Back up the site…")
        enabled: root.workspace.live.home
        onTriggered: backupDialog.ask(root.workspace.editor.store.suggestFile(".backup"))
    }

    Connections {
        target: root.desk

        function onCreated(): void {
            root.kitOwed = true;
        }
    }

    Connections {
        target: root.workspace.session

        function onPassphraseWanted(folder: string, name: string): void {
            openForm.folder = folder;
            openForm.title = qsTr("Open %1").arg(name);
            openForm.ask({});
        }

        function onPhaseChanged(): void {
            if (root.kitOwed && root.workspace.session.phase !== Session.Phase.Opening) {
                root.kitOwed = false;
                root.kit.trigger();
            }
        }
    }

    Form {
        id: createForm

        desk: root.desk
        title: qsTr("Create a live site")
        text: qsTr("This makes the site’s certificate authority, you as its administrator, and the key that opens its footage. Cameras must be able to reach this computer at the address.")
        verb: qsTr("Create")
        fields: [
            {
                key: "name",
                name: qsTr("Name")
            },
            {
                key: "address",
                name: qsTr("Address"),
                hint: qsTr("HOST, or HOST:PORT if not 7440")
            },
            root.newPassphrase[0], root.newPassphrase[1], root.folderField]

        onSubmitted: values => root.desk.create(values)
    }

    Form {
        id: joinForm

        desk: root.desk
        title: qsTr("Connect to a live site")
        text: qsTr("Paste the invitation that its administrator sent you. Your keys are made on this computer, under a passphrase of your own.")
        verb: qsTr("Connect")
        fields: [
            {
                key: "token",
                name: qsTr("Invitation")
            },
            root.newPassphrase[0], root.newPassphrase[1], root.folderField]

        onSubmitted: values => root.desk.join(values)
    }

    Form {
        id: openForm

        property string folder

        desk: root.desk
        text: qsTr("Your passphrase unlocks the key that opens footage.")
        verb: qsTr("Open")
        fields: [root.passphraseField]

        onSubmitted: values => root.desk.unlockFolder(folder, values.passphrase)
    }

    Form {
        id: restoreForm

        property url file
        readonly property bool fromKit: file.toString().endsWith(".json")

        desk: root.desk
        title: qsTr("Restore a live site")
        text: (fromKit ? qsTr("All the shares in that folder are used.") : qsTr("Give the site’s passphrase as it was when the backup was made.")) + " " + (fromKit ? qsTr("Cameras will look for this computer at the site’s old address.") : qsTr("Cameras will look for this computer at the site’s old address. To make it a further coordinator of a replicated site, give its own."))
        verb: qsTr("Restore")
        fields: fromKit ? [root.newPassphrase[0], root.newPassphrase[1], root.folderField] : [root.passphraseField, root.addressField, root.folderField]

        onSubmitted: values => root.desk.restore(file, values)
    }

    Form {
        id: kitForm

        desk: root.desk
        title: qsTr("Make a recovery kit")
        text: qsTr("If this computer or the passphrase is lost, so is all footage. A kit splits the keys among custodians: enough of them together restore the site, and fewer learn nothing.")
        verb: qsTr("Write the shares")
        dismissal: qsTr("Not now")
        fields: [root.passphraseField,
            {
                key: "custodians",
                name: qsTr("Custodians")
            },
            {
                key: "needed",
                name: qsTr("Needed")
            },
            {
                key: "folder",
                name: qsTr("New folder")
            }
        ]

        onSubmitted: values => root.desk.writeKit(values)
    }

    FileChooser {
        id: restoreDialog

        title: qsTr("Choose a backup, or a share of a recovery kit")
        surface: Theme.surface

        onChosen: url => {
            restoreForm.file = url;
            restoreForm.ask({});
        }
    }

    FileChooser {
        id: backupDialog

        purpose: FileChooser.Purpose.SaveFile
        title: qsTr("Back up the site’s keys and catalog")
        surface: Theme.surface

        onChosen: url => root.desk.writeBackup(url)
    }
}
