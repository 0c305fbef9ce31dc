import QtQuick
import QtQuick.Layouts
import Centipede.Console

// A coordinator, a replica or an archive, and how it is.
RowLayout {
    id: root

    // It has id, state and available.
    required property var modelData

    Copy {
        Layout.fillWidth: true
        text: root.modelData.id
    }

    Copy {
        text: root.modelData.state
        color: root.modelData.available ? Theme.muted : Theme.warning
    }
}
