import QtQuick
import Centipede.Console

// Slows or cuts the selected camera's emulated link.
Section {
    id: root

    required property Selection selection
    readonly property list<int> delays: [0, 50, 200, 1000]
    readonly property list<real> rates: [0, 10, 2, 0.25]

    title: qsTr("Emulated link")

    Choice {
        objectName: "linkState"
        name: qsTr("Cable")
        labels: [qsTr("Connected"), qsTr("Cut")]
        current: root.selection.linkDown ? 1 : 0

        onChosen: index => root.selection.setLink(root.selection.linkDelayMs, root.selection.linkMegabits, index === 1)
    }

    Choice {
        objectName: "linkDelay"
        name: qsTr("Delay")
        labels: root.delays.map(delay => delay === 0 ? qsTr("None") : qsTr("%1 ms").arg(delay))
        current: root.delays.indexOf(root.selection.linkDelayMs)

        onChosen: index => root.selection.setLink(root.delays[index], root.selection.linkMegabits, root.selection.linkDown)
    }

    Choice {
        objectName: "linkRate"
        name: qsTr("Mbit/s")
        labels: root.rates.map(rate => rate === 0 ? qsTr("No limit") : qsTr("%L1").arg(rate))
        current: root.rates.indexOf(root.selection.linkMegabits)

        onChosen: index => root.selection.setLink(root.selection.linkDelayMs, root.rates[index], root.selection.linkDown)
    }
}
