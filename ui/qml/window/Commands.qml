import QtQuick
import QtQuick.Controls.Basic
import Centipede.Console

// Everything that the operator can ask for, shared by menus, buttons and shortcuts.
Item {
    id: root

    enum Task {
        Overview,
        Cameras,
        Footage,
        Evidence,
        Drill,
        Stress,
        Plan,
        Site,
        Cases
    }

    required property Workspace workspace
    readonly property alias plan: plan
    readonly property alias live: live
    readonly property alias footage: footage
    readonly property alias evidence: evidence
    readonly property alias cases: cases
    readonly property alias attack: attack
    readonly property alias stress: stress
    readonly property Session session: workspace.session
    readonly property Drill drill: workspace.drill
    readonly property bool importing: workspace.importer.active
    readonly property bool running: session.phase === Session.Phase.Running && !importing
    readonly property bool planning: session.phase === Session.Phase.Planning && !importing
    readonly property bool open: running || planning
    readonly property bool cameraSelected: workspace.selection.camera >= 0

    // The selection has footage to show.
    readonly property bool filming: running && cameraSelected && !workspace.selection.storageOnly
    property int task: Commands.Task.Cameras
    readonly property bool drilling: task === Commands.Task.Drill
    // The welcome view stands in front of what is open.
    property bool welcoming: false
    readonly property bool mapShown: open && !welcoming && task !== Commands.Task.Evidence && task !== Commands.Task.Stress && task !== Commands.Task.Cases
    readonly property int homeTask: planning ? Commands.Task.Plan : running && session.planned ? Commands.Task.Overview : running ? Commands.Task.Site : Commands.Task.Cameras
    property bool videoEnlarged: false
    readonly property bool transferring: workspace.cases.transfers.job.busy || workspace.exports.unfinished > 0

    readonly property Action openTown: Action {
        text: qsTr("Open the sample town")
        onTriggered: root.session.openSample("town", false)
    }
    readonly property Action openChangsha: Action {
        text: qsTr("Open the Changsha sample")
        onTriggered: root.session.openSample("changsha", false)
    }
    readonly property Action openSite: Action {
        text: qsTr("Open a site…")
        shortcut: "Ctrl+O"
        onTriggered: siteDialog.ask("")
    }
    readonly property Action importList: Action {
        text: qsTr("Import a camera list…")
        shortcut: "Ctrl+N"
        onTriggered: listDialog.ask("")
    }
    readonly property Action closeSite: Action {
        text: root.planning ? qsTr("Close the plan") : qsTr("Close the site")
        shortcut: "Ctrl+W"
        enabled: root.session.phase !== Session.Phase.Closed
        onTriggered: {
            if (root.transferring) {
                root.askToAbandon(qsTr("Close the site"), () => root.session.close());
            } else if (root.workspace.live.hosting) {
                live.confirm(qsTr("Close the site?"), qsTr("Its coordinator runs in this console. The cameras go on recording, but no holder is replaced and no alert is raised until it runs again."), qsTr("Close the site"), () => root.session.close());
            } else {
                root.session.close();
            }
        }
    }
    readonly property Action saveFootage: Action {
        text: qsTr("Save footage as MP4…")
        shortcut: "Ctrl+S"
        enabled: root.filming && !root.workspace.saver.busy
        onTriggered: {
            saveDialog.camera = root.workspace.selection.camera;
            saveDialog.ask(root.workspace.saver.suggestFile(saveDialog.camera));
        }
    }
    readonly property Action showWelcome: Action {
        text: qsTr("Welcome")
        shortcut: "Ctrl+Home"
        onTriggered: {
            root.workspace.importer.cancel();
            root.show(root.homeTask);
            root.welcoming = true;
        }
    }
    readonly property Action showOverview: Action {
        text: qsTr("Overview")
        shortcut: "Ctrl+1"
        enabled: root.running
        onTriggered: root.show(Commands.Task.Overview)
    }
    readonly property Action showFootage: Action {
        text: qsTr("Footage")
        shortcut: "Ctrl+3"
        enabled: root.running
        onTriggered: root.filming ? footage.watch(root.workspace.selection.camera) : root.show(Commands.Task.Footage)
    }
    readonly property Action showEvidence: Action {
        text: qsTr("Evidence")
        shortcut: "Ctrl+4"
        enabled: !root.importing
        onTriggered: root.show(Commands.Task.Evidence)
    }
    readonly property Action showStress: Action {
        text: qsTr("Stress")
        shortcut: "Ctrl+6"
        enabled: root.open && root.session.planned
        onTriggered: root.show(Commands.Task.Stress)
    }
    readonly property Action showLinks: Action {
        text: qsTr("Show each link’s quality")
        shortcut: "Ctrl+Shift+K"
        checkable: true
        enabled: root.running
    }
    readonly property Action showFlows: Action {
        text: qsTr("Show the traffic on the map")
        checkable: true
        enabled: root.running
    }
    readonly property Action cluster: Action {
        text: qsTr("Cluster crowded cameras")
        checkable: true
        checked: true
    }
    readonly property Action showCameras: Action {
        text: qsTr("Cameras")
        shortcut: "Ctrl+2"
        enabled: root.open
        onTriggered: root.show(Commands.Task.Cameras)
    }
    readonly property Action showDrill: Action {
        text: qsTr("Drill")
        shortcut: "Ctrl+5"
        enabled: root.showPlan.enabled
        onTriggered: root.show(Commands.Task.Drill)
    }
    readonly property Action showPlan: Action {
        text: qsTr("Plan")
        shortcut: "Ctrl+7"
        enabled: root.planning || (root.open && root.session.planned)
        onTriggered: root.show(Commands.Task.Plan)
    }
    readonly property Action showSite: Action {
        text: qsTr("Site")
        shortcut: "Ctrl+8"
        enabled: root.running
        onTriggered: root.show(Commands.Task.Site)
    }
    readonly property Action showCases: Action {
        text: qsTr("Cases")
        shortcut: "Ctrl+9"
        enabled: root.running
        onTriggered: root.show(Commands.Task.Cases)
    }
    readonly property Action find: Action {
        text: qsTr("Find a camera")
        shortcut: "Ctrl+F"
        enabled: root.open
        onTriggered: {
            root.show(Commands.Task.Cameras);
            root.searchWanted();
        }
    }
    readonly property Action fitMap: Action {
        text: qsTr("Show the whole site")
        shortcut: "Ctrl+0"
        enabled: root.open
    }
    readonly property Action switchTheme: Action {
        text: Theme.dark ? qsTr("Light theme") : qsTr("Dark theme")
        onTriggered: Theme.dark = !Theme.dark
    }
    readonly property Action play: Action {
        text: root.workspace.player.mode === Player.Mode.Playing ? qsTr("Pause") : qsTr("Play")
        shortcut: "Ctrl+Space"
        enabled: root.workspace.player.frameCount > 0
        onTriggered: root.workspace.player.toggle()
    }
    readonly property Action enlargeVideo: Action {
        text: root.videoEnlarged ? qsTr("Back to the map") : qsTr("Enlarge the video")
        shortcut: "Ctrl+E"
        enabled: root.filming
        onTriggered: root.videoEnlarged = !root.videoEnlarged
    }

    signal searchWanted

    function quit(): void {
        if (transferring) {
            askToAbandon(qsTr("Quit"), () => Qt.exit(0));
        } else {
            Qt.quit();
        }
    }

    function askToAbandon(verb: string, deed: var): void {
        live.confirm(qsTr("Some files are unfinished"), qsTr("The exports and case files that are still on their way will be cancelled."), verb, deed);
    }

    function show(wanted: int): void {
        plan.finishTyping();
        workspace.selection.camera = -1;
        plan.adding = false;
        live.picking = false;
        welcoming = false;
        task = wanted;
        if (!drilling) {
            drill.clear();
        }
    }

    function beginDrill(): void {
        show(Commands.Task.Drill);
    }

    function goHome(): void {
        welcoming = false;
        task = running && drill.destroyed > 0 ? Commands.Task.Drill : homeTask;
    }

    onCameraSelectedChanged: videoEnlarged = false
    onRunningChanged: Qt.callLater(goHome)
    onPlanningChanged: Qt.callLater(goHome)

    Connections {
        target: root.session

        function onClosing(): void {
            root.goHome();
        }
    }

    PlanCommands {
        id: plan

        workspace: root.workspace
        open: root.open
        planning: root.planning

        onPlanWanted: root.show(Commands.Task.Plan)
        onDrillWanted: root.beginDrill()
        onDrawerWanted: {
            if (!root.mapShown || footage.current) {
                root.show(root.homeTask);
            }
        }
    }

    LiveCommands {
        id: live

        workspace: root.workspace
    }

    AttackCommands {
        id: attack

        session: root.session
        drill: root.drill
        open: root.open
        drilling: root.drilling

        onWanted: root.beginDrill()
    }

    FootageCommands {
        id: footage

        workspace: root.workspace
        running: root.running
        current: root.running && !root.welcoming && root.task === Commands.Task.Footage

        onWanted: root.show(Commands.Task.Footage)
    }

    EvidenceCommands {
        id: evidence

        workspace: root.workspace
        running: root.running
        reviewing: footage.loaded

        onWanted: {
            root.workspace.importer.cancel();
            Qt.callLater(root.show, Commands.Task.Evidence);
        }
    }

    CaseCommands {
        id: cases

        workspace: root.workspace
        running: root.running
        reviewing: footage.loaded
        live: live
    }

    StressCommands {
        id: stress

        workspace: root.workspace
        planned: root.showStress.enabled

        onWanted: root.show(Commands.Task.Stress)
        onTypingEnded: plan.finishTyping()
    }

    Binding {
        root.workspace.overview.flowsShown: root.showFlows.checked && root.mapShown && !footage.videoShown
        root.workspace.circles.shown: plan.showCircles.checked && root.open
        root.workspace.links.shown: root.showLinks.checked && root.running && !root.drilling
        root.workspace.loadShown: plan.showLoad.checked && !root.drilling
        root.workspace.heat.shown: plan.showHeat.checked && root.drilling
    }

    // Steps back one level.
    Shortcut {
        sequence: "Esc"
        enabled: root.open || root.importing || root.task === Commands.Task.Evidence
        onActivated: {
            if (root.importing) {
                root.workspace.importer.cancel();
            } else if (plan.adding || live.picking || footage.drawing) {
                footage.drawing = false;
                plan.adding = false;
                live.picking = false;
            } else if (root.videoEnlarged) {
                root.videoEnlarged = false;
            } else if (root.cameraSelected) {
                root.workspace.selection.camera = -1;
            } else if (root.mapShown && plan.drawer !== PlanCommands.Drawer.Closed) {
                plan.drawer = PlanCommands.Drawer.Closed;
            } else {
                root.show(root.homeTask);
            }
        }
    }

    FileChooser {
        id: siteDialog

        purpose: FileChooser.Purpose.OpenFolder
        title: qsTr("Open a site’s folder")
        surface: Theme.surface

        onChosen: url => root.workspace.open(url)
    }

    FileChooser {
        id: listDialog

        title: qsTr("Choose a camera list")
        filters: [qsTr("Camera lists (*.csv *.tsv *.txt *.xlsx *.geojson *.json *.kml *.kmz *.gpx *.shp *.zip *.gpkg)"), qsTr("All files (*)")]
        surface: Theme.surface

        onChosen: url => root.workspace.open(url)
    }

    FileChooser {
        id: saveDialog

        property int camera: -1

        purpose: FileChooser.Purpose.SaveFile
        title: qsTr("Save the camera’s footage")
        filters: [qsTr("MP4 video (*.mp4)")]
        surface: Theme.surface

        onChosen: url => root.workspace.saver.save(camera, url)
    }
}
