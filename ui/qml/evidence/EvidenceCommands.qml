import QtQuick
import QtQuick.Controls.Basic
import QtQuick.Layouts
import Centipede.Console

// Exporting and verifying evidence, with their dialogs.
Item {
    id: root

    enum Page {
        Exports,
        Verify,
        Audit
    }

    required property Workspace workspace
    required property bool running
    required property bool reviewing
    property int page: EvidenceCommands.Page.Exports

    readonly property Action exportFootage: Action {
        text: qsTr("Export evidence…")
        shortcut: "Ctrl+Shift+E"
        enabled: root.running && (root.reviewing || (root.workspace.selection.camera >= 0 && !root.workspace.selection.storageOnly))
        onTriggered: {
            if (root.workspace.selection.camera >= 0) {
                root.askToExport([root.workspace.selection.camera], root.workspace.review.lastMinutesOf(root.workspace.selection.camera, 2));
            } else {
                root.askToExport(root.workspace.review.cameras, root.workspace.review.chosenRange());
            }
        }
    }
    readonly property Action verify: Action {
        text: qsTr("Verify an export…")
        onTriggered: verifyDialog.ask("")
    }
    readonly property Action showAudit: Action {
        text: qsTr("Audit trail")
        enabled: root.running
        onTriggered: root.show(EvidenceCommands.Page.Audit)
    }
    readonly property Action saveAudit: Action {
        text: qsTr("Save as CSV…")
        enabled: root.running && root.workspace.audit.verdict !== ""
        onTriggered: auditDialog.ask(root.workspace.editor.store.suggestFile("-audit.csv"))
    }

    signal wanted

    function show(which: int): void {
        page = which;
        wanted();
    }

    // The range has from and to, as text.
    function askToExport(cameras: list<int>, range: var): void {
        form.cameras = Array.from(cameras);
        form.ask(Object.assign({
            folder: workspace.exports.suggestFolder("")
        }, range));
    }

    Connections {
        target: root.workspace.verifier

        function onStarted(): void {
            root.show(EvidenceCommands.Page.Verify);
        }
    }

    Form {
        id: form

        property list<int> cameras

        desk: root.workspace.exports
        title: cameras.length === 1 ? qsTr("Export one camera’s footage") : qsTr("Export the footage of %L1 cameras").arg(cameras.length)
        text: qsTr("The folder gets ordinary MP4s, a signed manifest and a custody report. The video in it is not encrypted. The export is entered in the audit trail.")
        verb: qsTr("Export")
        fields: [
            {
                key: "reason",
                name: qsTr("Reason"),
                hint: qsTr("Such as a case number")
            },
            {
                key: "from",
                name: qsTr("From")
            },
            {
                key: "to",
                name: qsTr("To")
            },
            {
                key: "folder",
                name: qsTr("New folder")
            }
        ]

        onSubmitted: values => root.workspace.exports.add(cameras, values)

        PushButton {
            Layout.leftMargin: 27 * Theme.unit
            text: qsTr("Put it elsewhere…")
            glyph: Icons.folder

            onClicked: placeDialog.ask("")
        }
    }

    FileChooser {
        id: placeDialog

        purpose: FileChooser.Purpose.OpenFolder
        title: qsTr("Choose where to make the export’s folder")
        surface: Theme.surface

        onChosen: url => form.ask(Object.assign(form.values(), {
                folder: root.workspace.exports.suggestFolder(url)
            }))
    }

    FileChooser {
        id: verifyDialog

        purpose: FileChooser.Purpose.OpenFolder
        title: qsTr("Choose an export’s folder")
        surface: Theme.surface

        onChosen: url => root.workspace.verifier.verify(url)
    }

    FileChooser {
        id: auditDialog

        purpose: FileChooser.Purpose.SaveFile
        title: qsTr("Save the audit trail")
        filters: [qsTr("Spreadsheet (*.csv)")]
        surface: Theme.surface

        onChosen: url => root.workspace.audit.save(url)
    }
}
