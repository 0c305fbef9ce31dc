import QtQuick
import QtQuick.Layouts
import Centipede.Console

// A quiet paragraph that fills its column.
Copy {
    Layout.fillWidth: true
    wrapMode: Text.Wrap
    color: Theme.muted
    lineHeight: 1.15
}
