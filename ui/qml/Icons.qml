pragma Singleton

import QtQuick

// The icon set: SVG strokes on a grid of 24.
QtObject {
    readonly property string camera: "M3 8.5A1.5 1.5 0 0 1 4.5 7h10A1.5 1.5 0 0 1 16 8.5v7a1.5 1.5 0 0 1-1.5 1.5h-10A1.5 1.5 0 0 1 3 15.5z M16 11l5-2.5v7L16 13"
    readonly property string target: "M5 12a7 7 0 1 0 14 0a7 7 0 1 0-14 0 M12 2.5v5 M12 16.5v5 M2.5 12h5 M16.5 12h5"
    readonly property string shield: "M12 3l7.5 2.8v5.7c0 4.5-3 7.8-7.5 9.5c-4.5-1.7-7.5-5-7.5-9.5V5.8z M8.8 12l2.3 2.3l4.2-4.6"
    readonly property string alert: "M12 4l9 15.5H3z M12 10v4 M12 16.8v.1"
    readonly property string play: "M8 5.5v13l10.5-6.5z"
    readonly property string pause: "M9 6v12 M15 6v12"
    readonly property string again: "M5 12a7 7 0 1 0 2.3-5.2L5 9 M5 4.5V9h4.5"
    readonly property string save: "M12 4v11 M7.5 10.5L12 15l4.5-4.5 M5 19.5h14"
    readonly property string enlarge: "M14 5h5v5 M19 5l-5.5 5.5 M10 19H5v-5 M5 19l5.5-5.5"
    readonly property string close: "M6.5 6.5l11 11 M17.5 6.5l-11 11"
    readonly property string next: "M9.5 6l6 6l-6 6"
    readonly property string plus: "M12 6v12 M6 12h12"
    readonly property string minus: "M6 12h12"
    readonly property string fit: "M4.5 9V4.5H9 M15 4.5h4.5V9 M19.5 15v4.5H15 M9 19.5H4.5V15"
    readonly property string search: "M4.5 10.5a6 6 0 1 0 12 0a6 6 0 1 0-12 0 M15 15l4.5 4.5"
    readonly property string tick: "M6 12.5l4 4l8-9"
    readonly property string plan: "M4 7a2 2 0 1 0 4 0a2 2 0 1 0-4 0 M16 6a2 2 0 1 0 4 0a2 2 0 1 0-4 0 M10 18a2 2 0 1 0 4 0a2 2 0 1 0-4 0 M8 6.8l8-.6 M7 8.8l4 7.4 M17.1 7.8l-4.2 8.4"
    readonly property string page: "M6 3.5h8l4.5 4.5v12.5H6z M13.5 3.5v5h5 M9 13h6.5 M9 16.5h6.5"
    readonly property string table: "M4 5.5h16v13H4z M4 10h16 M4 14.3h16 M10 10v8.5"
    readonly property string chart: "M4.5 4.5v15h15 M8 7.5c5 0 4 8 11 8"
    readonly property string layers: "M12 4.5l8.5 4.5l-8.5 4.5L3.5 9z M3.5 14l8.5 4.5l8.5-4.5"
    readonly property string bin: "M5 7h14 M9.5 7V4.5h5V7 M7 7l.8 12.5h8.4L17 7"
    readonly property string undo: "M9 5.5L4.5 10L9 14.5 M4.5 10h10a4.5 4.5 0 0 1 0 9H11"
    readonly property string redo: "M15 5.5l4.5 4.5l-4.5 4.5 M19.5 10h-10a4.5 4.5 0 0 0 0 9H13"
    readonly property string moon: "M19.5 14.5A8 8 0 0 1 9.5 4.5a8 8 0 1 0 10 10z"
    readonly property string sun: "M8.5 12a3.5 3.5 0 1 0 7 0a3.5 3.5 0 1 0-7 0 M12 3v2 M12 19v2 M3 12h2 M19 12h2 M5.6 5.6L7 7 M17 17l1.4 1.4 M5.6 18.4L7 17 M17 7l1.4-1.4"
}
