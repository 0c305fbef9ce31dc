pragma ComponentBehavior: Bound

import QtQuick
import QtQuick.Layouts
import Centipede.Console

// Names with their values, one to a line.
ColumnLayout {
    id: root

    // Each has name and value.
    required property list<var> facts

    Layout.fillHeight: false
    spacing: 2 * Theme.unit

    Repeater {
        model: root.facts

        RowLayout {
            id: fact

            required property var modelData

            Copy {
                text: fact.modelData.name
                color: Theme.muted
            }

            Copy {
                Layout.fillWidth: true
                text: fact.modelData.value
                horizontalAlignment: Text.AlignRight
            }
        }
    }
}
