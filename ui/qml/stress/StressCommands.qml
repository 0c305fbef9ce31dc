import QtQuick
import QtQuick.Controls.Basic
import Centipede.Console

// Opening, saving and running stress scenarios, with their dialogs.
Item {
    id: root

    required property Workspace workspace
    // A site or a plan with a schedule is open.
    required property bool planned
    readonly property ScenarioEditor editor: workspace.scenario
    readonly property StressRun run: workspace.stress
    readonly property bool runnable: planned && !run.job.busy && editor.steps.length > 0

    readonly property Action startAfresh: Action {
        text: qsTr("New scenario")
        enabled: root.planned && !root.run.job.busy
        onTriggered: root.replace(() => root.editor.startAfresh())
    }
    readonly property Action open: Action {
        text: qsTr("Open a scenario…")
        enabled: root.startAfresh.enabled
        onTriggered: openDialog.ask("")
    }
    readonly property Action save: Action {
        text: qsTr("Save the scenario…")
        enabled: root.planned && root.editor.steps.length > 0
        onTriggered: {
            root.typingEnded();
            saveDialog.ask(root.editor.suggestFile(".toml"));
        }
    }
    readonly property Action runOnCopy: Action {
        text: qsTr("Run on an emulated copy")
        enabled: root.runnable
        onTriggered: {
            root.typingEnded();
            root.wanted();
            root.run.runOnCopy();
        }
    }
    readonly property Action runLive: Action {
        text: qsTr("Run on the live site…")
        enabled: root.runnable && root.workspace.live.active && root.workspace.live.mayOperate && root.editor.liveObstacle === ""
        onTriggered: {
            root.typingEnded();
            root.wanted();
            const harmless = root.editor.steps.filter(step => step.harmless);
            consent.text = harmless.slice(0, 8).map(step => "• " + step.text).join("\n") + "\n\n" + (harmless.length < root.editor.steps.length ? qsTr("The steps that could do harm are left out.") + " " : "") + qsTr("Test data is marked as such, goes only to the site’s own nodes, and is not kept. The load may slow real recording while it lasts.");
            consent.open();
        }
    }
    readonly property Action report: Action {
        text: qsTr("Export the report…")
        enabled: root.run.verdict !== ""
        onTriggered: reportDialog.ask(root.editor.suggestFile("-report.pdf"))
    }

    signal wanted
    signal typingEnded

    function replace(deed: var): void {
        const goOn = () => {
            run.dismiss();
            deed();
            wanted();
        };
        if (editor.unsaved) {
            discard.deed = goOn;
            discard.open();
        } else {
            goOn();
        }
    }

    function openFile(file: url): void {
        if (startAfresh.enabled) {
            replace(() => editor.openFile(file));
        } else {
            workspace.session.noticed(run.job.busy ? qsTr("A stress test is running. Stop it first.") : qsTr("Open a site or a plan first, for the scenario to run on."), true);
        }
    }

    Connections {
        target: root.workspace

        function onScenarioOffered(file: url): void {
            root.openFile(file);
        }
    }

    Message {
        id: discard

        property var deed

        title: qsTr("Discard the changes?")
        text: qsTr("“%1” has changes that are in no file.").arg(root.editor.name)
        verb: qsTr("Discard")

        onAccepted: deed.call()
    }

    Message {
        id: consent

        title: qsTr("Put load on the live site?")
        verb: qsTr("Run the test")

        onAccepted: root.run.runOnLiveSite()
    }

    FileChooser {
        id: openDialog

        title: qsTr("Open a scenario")
        filters: [qsTr("Scenarios (*.toml)"), qsTr("All files (*)")]
        surface: Theme.surface

        onChosen: url => root.openFile(url)
    }

    FileChooser {
        id: saveDialog

        purpose: FileChooser.Purpose.SaveFile
        title: qsTr("Save the scenario")
        filters: [qsTr("Scenarios (*.toml)")]
        surface: Theme.surface

        onChosen: url => root.editor.save(url)
    }

    FileChooser {
        id: reportDialog

        purpose: FileChooser.Purpose.SaveFile
        title: qsTr("Export the test’s report")
        filters: [qsTr("PDF report (*.pdf)"), qsTr("Web page (*.html)"), qsTr("JSON (*.json)")]
        surface: Theme.surface

        onChosen: url => root.run.writeReport(url)
    }
}
