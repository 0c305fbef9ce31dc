import QtQuick
import QtQuick.Controls.Basic
import Centipede.Console

// The commands that change a plan, look into it, or report on it, with the dialogs that they open.
Item {
    id: root

    enum Drawer {
        Closed,
        Cameras,
        Traffic,
        Schedule,
        Survival,
        Trade,
        Codes,
        Transfers
    }

    required property Workspace workspace
    // A site or a plan is on the map; and which.
    required property bool open
    required property bool planning
    readonly property PlanEditor editor: workspace.editor
    readonly property bool planned: open && workspace.session.planned
    readonly property string exposure: qsTr("The server will learn which places you look at, and so where your cameras are. The choice is remembered for this site alone.")

    property int drawer: PlanCommands.Drawer.Closed
    // The next click on the map adds a camera.
    property bool adding: false
    property string studied

    readonly property Action openPlan: Action {
        text: qsTr("Open a plan…")
        shortcut: "Ctrl+Shift+O"
        onTriggered: openDialog.ask("")
    }
    readonly property Action save: Action {
        text: qsTr("Save the plan")
        shortcut: "Ctrl+S"
        enabled: root.planning
        onTriggered: {
            root.finishTyping();
            if (root.editor.store.file.toString() === "") {
                root.saveAs.trigger();
            } else {
                root.editor.store.saveTo(root.editor.store.file);
            }
        }
    }
    readonly property Action saveAs: Action {
        text: qsTr("Save the plan as…")
        shortcut: "Ctrl+Shift+S"
        enabled: root.planning
        onTriggered: {
            root.finishTyping();
            planDialog.ask(root.editor.store.suggestFile(".centipede"));
        }
    }
    readonly property Action report: Action {
        text: qsTr("Export a report…")
        shortcut: "Ctrl+P"
        enabled: root.planned && !root.workspace.drill.busy && !root.workspace.reporter.job.busy
        onTriggered: reportDialog.ask(root.editor.store.suggestFile("-report.pdf"))
    }
    readonly property Action undo: Action {
        text: qsTr("Undo %1").arg(root.editor.undoText).trim()
        shortcut: "Ctrl+Z"
        enabled: root.planning && root.editor.undoText !== ""
        onTriggered: root.editor.undo()
    }
    readonly property Action redo: Action {
        text: qsTr("Redo %1").arg(root.editor.redoText).trim()
        shortcut: "Ctrl+Shift+Z"
        enabled: root.planning && root.editor.redoText !== ""
        onTriggered: root.editor.redo()
    }
    readonly property Action addCamera: Action {
        text: qsTr("Add a camera")
        enabled: root.planning
        onTriggered: {
            root.planWanted();
            root.adding = true;
        }
    }
    readonly property Action addInMiddle: Action {
        text: qsTr("Add a camera in the middle of the map")
        shortcut: "Ins"
        enabled: root.planning
        onTriggered: root.planWanted()
    }
    readonly property Action removeCamera: Action {
        text: qsTr("Remove this camera")
        shortcut: "Del"
        enabled: root.planning && root.workspace.selection.camera >= 0 && root.workspace.cameras.total > 1
        onTriggered: root.editor.removeCamera(root.workspace.selection.camera)
    }
    readonly property Action planAfresh: Action {
        text: qsTr("Plan afresh")
        enabled: root.planning
        onTriggered: root.editor.planAfresh()
    }
    readonly property Action suggestNode: Action {
        text: qsTr("Where would one more node help?")
        enabled: root.planned
        onTriggered: {
            root.planWanted();
            root.workspace.advisor.suggestNode();
        }
    }
    readonly property Action emulate: Action {
        text: qsTr("Emulate")
        enabled: root.planning && root.planned
        onTriggered: root.editor.emulate()
    }
    readonly property Action editAsPlan: Action {
        text: qsTr("Stop it, and plan changes")
        enabled: root.planned && !root.planning
        onTriggered: root.editor.openRunningSite()
    }
    readonly property Action showCameraTable: Action {
        text: qsTr("Table of cameras")
        shortcut: "Ctrl+Shift+T"
        enabled: root.open
        onTriggered: root.toggle(PlanCommands.Drawer.Cameras)
    }
    readonly property Action showTraffic: Action {
        text: qsTr("Traffic charts")
        enabled: root.open && !root.planning
        onTriggered: root.toggle(PlanCommands.Drawer.Traffic)
    }
    readonly property Action showSchedule: Action {
        text: qsTr("Schedule")
        shortcut: "Ctrl+T"
        enabled: root.open
        onTriggered: root.toggle(PlanCommands.Drawer.Schedule)
    }
    readonly property Action showSurvival: Action {
        text: qsTr("Survival curves")
        enabled: root.open
        onTriggered: root.toggle(PlanCommands.Drawer.Survival)
    }
    readonly property Action showTrade: Action {
        text: qsTr("Days or radius")
        enabled: root.open
        onTriggered: root.toggle(PlanCommands.Drawer.Trade)
    }
    readonly property Action showCodes: Action {
        text: qsTr("Compare codes")
        enabled: root.open
        onTriggered: root.toggle(PlanCommands.Drawer.Codes)
    }
    readonly property Action showTransfers: Action {
        text: qsTr("Transfers to archives")
        enabled: root.workspace.live.active
        onTriggered: root.toggle(PlanCommands.Drawer.Transfers)
    }
    readonly property Action showCircles: Action {
        text: qsTr("Show the delay circles")
        shortcut: "Ctrl+Shift+L"
        checkable: true
        enabled: root.open
    }
    readonly property Action showLoad: Action {
        text: qsTr("Show each holder’s load")
        shortcut: "Ctrl+L"
        checkable: true
        enabled: root.open
        onTriggered: root.planWanted()
    }
    readonly property Action showHeat: Action {
        text: qsTr("Heat map")
        shortcut: "Ctrl+H"
        checkable: true
        enabled: root.open
        onTriggered: root.drillWanted()
    }
    readonly property Action saveDrill: Action {
        text: qsTr("Save this drill…")
        enabled: root.workspace.drill.placed && !root.workspace.drill.busy
        onTriggered: drillName.ask(root.workspace.savedDrills.suggestName())
    }
    readonly property Action useOwnMap: Action {
        text: qsTr("Built in")
        onTriggered: root.workspace.baseMaps.useOwn()
    }
    readonly property Action useMapFile: Action {
        text: qsTr("A vector file…")
        onTriggered: mapDialog.ask("")
    }
    readonly property Action useTileFolder: Action {
        text: qsTr("A folder of tiles…")
        onTriggered: tilesDialog.ask("")
    }
    readonly property Action useTileServer: Action {
        text: qsTr("A tile server…")
        onTriggered: server.ask(root.workspace.baseMaps.server)
    }
    readonly property Action useOpenStreetMap: Action {
        text: qsTr("OpenStreetMap…")
        onTriggered: consent.open()
    }

    signal planWanted
    signal drillWanted
    signal drawerWanted

    // A field offers its text when it loses the focus.
    function finishTyping(): void {
        if (Window.activeFocusItem instanceof TextInput) {
            Window.activeFocusItem.focus = false;
        }
    }

    function toggle(page: int): void {
        drawer = drawer === page ? PlanCommands.Drawer.Closed : page;
        drawerWanted();
    }

    function study(paper: string): void {
        studied = paper;
        studyDialog.ask(editor.store.suggestFile("-" + paper + "-study.pdf"));
    }

    function askToDelete(index: int, name: string): void {
        deletion.index = index;
        deletion.text = qsTr("“%1” will no longer be kept with this site.").arg(name);
        deletion.open();
    }

    onOpenChanged: {
        adding = false;
        drawer = PlanCommands.Drawer.Closed;
    }

    FileChooser {
        id: openDialog

        title: qsTr("Open a plan")
        filters: [qsTr("Plans (*.centipede)"), qsTr("All files (*)")]
        surface: Theme.surface

        onChosen: url => root.workspace.open(url)
    }

    FileChooser {
        id: planDialog

        purpose: FileChooser.Purpose.SaveFile
        title: qsTr("Save the plan")
        filters: [qsTr("Plans (*.centipede)")]
        surface: Theme.surface

        onChosen: url => root.editor.store.saveTo(url)
    }

    FileChooser {
        id: reportDialog

        purpose: FileChooser.Purpose.SaveFile
        title: qsTr("Export a report")
        filters: [qsTr("PDF report (*.pdf)"), qsTr("Web page (*.html)"), qsTr("Spreadsheet of cameras (*.csv)"), qsTr("JSON (*.json)"), qsTr("GeoJSON (*.geojson)")]
        surface: Theme.surface

        onChosen: url => root.workspace.reporter.writeReport(url)
    }

    FileChooser {
        id: studyDialog

        purpose: FileChooser.Purpose.SaveFile
        title: qsTr("Save the study")
        filters: [qsTr("PDF report (*.pdf)"), qsTr("Web page (*.html)")]
        surface: Theme.surface

        onChosen: url => root.workspace.reporter.writeStudy(url, root.studied)
    }

    FileChooser {
        id: mapDialog

        title: qsTr("Choose a base map")
        filters: [qsTr("Vector maps (*.geojson *.json *.kml *.kmz *.shp *.zip *.gpkg)"), qsTr("All files (*)")]
        surface: Theme.surface

        onChosen: url => root.workspace.baseMaps.useFile(url)
    }

    FileChooser {
        id: tilesDialog

        purpose: FileChooser.Purpose.OpenFolder
        title: qsTr("Choose a folder of tiles")
        surface: Theme.surface

        onChosen: url => root.workspace.baseMaps.useFile(url)
    }

    Message {
        id: server

        title: qsTr("Use a tile server?")
        text: root.exposure
        prompt: "https://tiles.example.org/{z}/{x}/{y}.png"
        verb: qsTr("Go online")

        onAnswered: answer => problem = root.workspace.baseMaps.useServer(answer)
    }

    Message {
        id: consent

        title: qsTr("Use OpenStreetMap?")
        text: root.exposure
        verb: qsTr("Go online")

        onAccepted: root.workspace.baseMaps.useOpenStreetMap()
    }

    Message {
        id: drillName

        title: qsTr("Save this drill")
        text: qsTr("Its discs and its seed are kept with the site, so replaying it destroys the same cameras.")
        prompt: qsTr("Name")
        verb: qsTr("Save")

        onAnswered: answer => problem = root.workspace.savedDrills.save(answer)
    }

    Message {
        id: deletion

        property int index: -1

        title: qsTr("Delete this drill?")
        verb: qsTr("Delete")

        onAccepted: root.workspace.savedDrills.remove(index)
    }
}
