import QtQuick
import QtQuick.Layouts
import Centipede.Console

// A chart that takes time to work out, with notes beside it.
Item {
    id: root

    required property Job job
    required property var chart
    property alias markAt: view.markAt
    property alias markLabel: view.markLabel
    default property alias notes: side.data
    readonly property bool ready: chart !== undefined && chart !== null

    signal retried

    RowLayout {
        anchors.fill: parent
        anchors.margins: 4 * Theme.unit
        anchors.topMargin: 2 * Theme.unit
        anchors.bottomMargin: 2 * Theme.unit
        visible: root.ready
        spacing: 4 * Theme.unit

        LineChart {
            id: view

            objectName: root.objectName + "Chart"
            chart: root.chart
        }

        ColumnLayout {
            id: side

            Layout.fillWidth: false
            Layout.fillHeight: false
            Layout.preferredWidth: 46 * Theme.unit
            Layout.alignment: Qt.AlignTop
            spacing: 2 * Theme.unit
        }
    }

    Pending {
        anchors.centerIn: parent
        visible: !root.ready
        job: root.job

        onRetried: root.retried()
    }
}
