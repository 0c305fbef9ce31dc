import QtQuick
import QtQuick.Layouts
import Centipede.Console

// A site's fingerprint, which can be selected and copied.
TextEdit {
    Layout.fillWidth: true
    readOnly: true
    selectByMouse: true
    textFormat: TextEdit.PlainText
    wrapMode: TextEdit.Wrap
    font.family: "monospace"
    font.pixelSize: Theme.body.pixelSize
    color: Theme.text
    selectionColor: Theme.accent
    selectedTextColor: Theme.accentText
    Accessible.name: qsTr("Site fingerprint")
}
