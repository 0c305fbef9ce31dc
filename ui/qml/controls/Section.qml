import QtQuick
import QtQuick.Controls.Basic
import QtQuick.Layouts
import Centipede.Console

// A part of a panel that folds away under its heading.
ColumnLayout {
    id: root

    required property string title
    property alias open: heading.checked
    default property alias content: body.data

    // The operator has just opened it, and it has its new height.
    signal unfolded

    Layout.fillWidth: true
    spacing: 0

    onHeightChanged: {
        if (heading.checked && heading.fresh) {
            unfolded();
        }
        heading.fresh = false;
    }

    Rectangle {
        Layout.fillWidth: true
        implicitHeight: 1
        color: Theme.line
    }

    AbstractButton {
        id: heading

        property bool fresh: false

        objectName: root.objectName + "Heading"
        Layout.fillWidth: true
        implicitHeight: 10 * Theme.unit
        text: root.title
        checkable: true
        focusPolicy: Qt.StrongFocus

        onToggled: fresh = true

        contentItem: RowLayout {
            Copy {
                Layout.fillWidth: true
                text: heading.text
                font: Theme.strong
            }

            Glyph {
                path: Icons.next
                colour: Theme.muted
                rotation: heading.checked ? 90 : 0
            }
        }

        FocusRing {
            visible: heading.visualFocus
        }
    }

    ColumnLayout {
        id: body

        Layout.bottomMargin: 3 * Theme.unit
        visible: heading.checked
        spacing: 2 * Theme.unit
    }
}
