pragma Singleton

import QtQuick
import Centipede.Maps

// Every colour, size and space in the console. Colour is kept for state; blue is the one accent.
QtObject {
    property bool dark: true

    readonly property color window: dark ? "#101318" : "#eceff3"
    readonly property color surface: dark ? "#181c23" : "#ffffff"
    readonly property color raised: dark ? "#232933" : "#f1f3f6"
    readonly property color line: dark ? "#2e3541" : "#d7dce3"
    readonly property color text: dark ? "#e9ecf1" : "#171b22"
    readonly property color muted: dark ? "#9aa4b3" : "#5a6473"
    readonly property color accent: dark ? "#5b9dff" : "#1f63d6"
    readonly property color accentText: dark ? "#0b1220" : "#ffffff"
    readonly property color good: dark ? "#3ecf8e" : "#12875a"
    readonly property color warning: dark ? "#f5a93b" : "#b86200"
    readonly property color danger: dark ? "#e5484d" : "#cd2b31"
    readonly property color dangerText: dark ? "#ff8589" : "#c0262c"
    readonly property color video: "#07090c"

    readonly property mapColours map: ({
            land: dark ? "#12161c" : "#e9ece6",
            block: dark ? "#191e26" : "#e6e4de",
            building: dark ? "#222934" : "#d8d5cd",
            park: dark ? "#15271f" : "#cde2c4",
            water: dark ? "#12304a" : "#aecde6",
            street: dark ? "#2c3440" : "#fbfbf9",
            mainRoad: dark ? "#414b5a" : "#ffffff",
            faintText: dark ? "#8792a2" : "#667080",
            text: text,
            surface: surface,
            accent: accent,
            good: good,
            warning: warning,
            danger: danger
        })

    // Sizes follow the system's font, from 13 pixels up.
    readonly property FontMetrics metrics: FontMetrics {}
    readonly property real scale: Math.max(1, Math.min(1.5, metrics.height / 20))
    readonly property int unit: Math.round(4 * scale)
    readonly property int radius: 6
    readonly property int controlHeight: 8 * unit

    readonly property font caption: sized(12, Font.Normal)
    readonly property font tag: sized(11, Font.Medium)
    readonly property font body: sized(13, Font.Normal)
    readonly property font strong: sized(13, Font.DemiBold)
    readonly property font title: sized(17, Font.DemiBold)
    readonly property font figure: sized(22, Font.DemiBold)

    function sized(pixels: int, weight: int): font {
        return Qt.font({
            family: metrics.font.family,
            pixelSize: Math.round(pixels * scale),
            weight: weight
        });
    }
}
