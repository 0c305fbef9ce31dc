import QtQuick
import QtQuick.Layouts
import Centipede.Console

// One of the Icons.
Image {
    required property string path
    property color colour: Theme.text
    property int size: 4.5 * Theme.unit

    // It has its room before it has loaded.
    Layout.preferredWidth: size
    Layout.preferredHeight: size
    sourceSize: Qt.size(size, size)
    source: "data:image/svg+xml," + encodeURIComponent(`<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 24 24"><path d="${path}" fill="none" stroke="${colour}" stroke-width="1.8" stroke-linecap="round" stroke-linejoin="round"/></svg>`)
}
