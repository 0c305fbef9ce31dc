import QtQuick
import Centipede.Console

// Lets the file that is previewed be dragged out of the window, once it has been fetched.
MouseArea {
    id: root

    required property CasePreview preview
    // This stands for that file.
    property bool ready: true

    drag.target: ready && preview.file.toString() !== "" ? cargo : null

    Item {
        id: cargo

        readonly property list<string> files: [root.preview.file.toString()]

        objectName: "cargo"
        Drag.active: root.drag.active
        Drag.dragType: Drag.Automatic
        Drag.supportedActions: Qt.CopyAction
        Drag.mimeData: ({
                "text/uri-list": files.join("\r\n")
            })

        Drag.onDragStarted: root.preview.handOut()
    }
}
