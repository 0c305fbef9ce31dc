import Centipede.Console

// A line to search with.
Entry {
    leftPadding: 9 * Theme.unit

    Glyph {
        x: 2.5 * Theme.unit
        anchors.verticalCenter: parent.verticalCenter
        path: Icons.search
        colour: Theme.muted
    }
}
