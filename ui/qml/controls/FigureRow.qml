import QtQuick.Layouts
import Centipede.Console

// Figures side by side, of equal size.
RowLayout {
    Layout.fillWidth: true
    Layout.fillHeight: false
    spacing: 2 * Theme.unit
}
