import QtQuick
import QtQuick.Layouts
import Centipede.Console

// A chart that fills its cell, in the theme's colours.
ChartView {
    Layout.fillWidth: true
    Layout.fillHeight: true
    Layout.preferredWidth: 1
    colours: Theme.map
    font: Theme.caption
    Accessible.role: Accessible.Chart
}
