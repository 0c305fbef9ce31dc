import QtQuick
import Centipede.Console

// Lets the file that is previewed be dragged out of the window, once it has been fetched.
MouseArea {
    id: root

    required property CasePreview preview
    // This stands for that file.
    property bool ready: true

    drag.target: ready && preview.file.toString() !== "" ? cargo : null
    // Not a binding: this lasts until the drop, and the mouse is let go meanwhile.
    drag.onActiveChanged: cargo.Drag.active = drag.active

    Item {
        id: cargo

        readonly property list<string> files: [root.preview.file.toString()]

        objectName: "cargo"
        Drag.dragType: Drag.Automatic
        Drag.supportedActions: Qt.CopyAction
        Drag.mimeData: ({
                "text/uri-list": files.join("\r\n")
            })

        Drag.onDragFinished: action => {
            if (action !== Qt.IgnoreAction) {
                root.preview.handOut();
            }
        }
    }
}
