import QtQuick
import Centipede.Console

// All of the console's text. It is never read as markup, since much of it is the user's.
Text {
    textFormat: Text.PlainText
    font: Theme.body
    color: Theme.text
    elide: wrapMode === Text.NoWrap ? Text.ElideRight : Text.ElideNone
    Accessible.role: Accessible.StaticText
    Accessible.name: text
}
