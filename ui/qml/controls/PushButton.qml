import QtQuick
import QtQuick.Controls.Basic
import QtQuick.Layouts
import Centipede.Console

Button {
    id: root

    // The one thing to do next.
    property bool primary: false
    // Shows only its glyph, with its text as a hint.
    property bool glyphOnly: false
    property string glyph
    property color ink: primary ? Theme.accentText : Theme.text
    property color rest: primary ? Theme.accent : glyphOnly ? Qt.alpha(Theme.raised, 0) : Theme.raised

    implicitHeight: Theme.controlHeight
    implicitWidth: glyphOnly ? implicitHeight : implicitContentWidth + leftPadding + rightPadding
    horizontalPadding: glyphOnly ? 0 : 3 * Theme.unit
    verticalPadding: 0
    opacity: enabled ? 1 : 0.4
    hoverEnabled: true
    Accessible.name: text

    contentItem: Item {
        implicitWidth: row.implicitWidth

        RowLayout {
            id: row

            anchors.centerIn: parent
            spacing: 1.5 * Theme.unit

            Glyph {
                visible: root.glyph !== ""
                path: root.glyph
                colour: root.ink
            }

            Copy {
                visible: !root.glyphOnly
                text: root.text
                font: root.primary ? Theme.strong : Theme.body
                color: root.ink
            }
        }
    }

    background: Rectangle {
        radius: Theme.radius
        color: Qt.tint(root.rest, Qt.alpha(Theme.text, root.down ? 0.18 : root.hovered && root.enabled ? 0.09 : 0))
        border.color: Theme.line
        border.width: root.primary || root.glyphOnly ? 0 : 1

        FocusRing {
            visible: root.visualFocus
        }
    }

    Hint {
        visible: root.glyphOnly && root.hovered
        text: root.text
    }
}
