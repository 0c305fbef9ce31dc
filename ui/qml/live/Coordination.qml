pragma ComponentBehavior: Bound

import QtQuick
import QtQuick.Layouts
import Centipede.Console

// A live site's coordinators, and the replicas of its catalog.
Section {
    id: root

    required property LiveCommands commands
    readonly property CatalogView catalog: commands.workspace.catalog
    readonly property bool mayChange: commands.live.mayAdminister
    readonly property list<int> counts: [0, 3, 5, 7]

    objectName: "coordination"
    title: qsTr("Coordinators and replicas")

    Note {
        objectName: "catalogSummary"
        text: root.catalog.summary
    }

    Note {
        objectName: "catalogProblem"
        visible: text !== ""
        text: root.catalog.problem
        color: Theme.warning
    }

    Choice {
        objectName: "replicaCount"
        enabled: root.mayChange
        name: qsTr("Replicas")
        labels: [qsTr("None"), "3", "5", "7"]
        current: root.counts.indexOf(root.catalog.wanted)

        onChosen: index => {
            if (index === 0 && root.catalog.wanted > 0) {
                root.commands.confirm(qsTr("Keep the catalog on one coordinator?"), qsTr("The replicas are deleted. The coordinator that leads now keeps the catalog, and no other can take over."), qsTr("Delete the replicas"), () => root.commands.desk.setReplicas(0));
            } else {
                root.commands.desk.setReplicas(root.counts[index]);
            }
        }
    }

    Repeater {
        model: root.catalog.replicas

        Member {}
    }

    Note {
        visible: root.mayChange && root.catalog.wanted === 0
        text: qsTr("First select the nodes that may run a replica, and tick that under Device.")
        font: Theme.caption
    }

    Copy {
        Layout.topMargin: Theme.unit
        text: qsTr("Coordinators")
        color: Theme.muted
    }

    Repeater {
        model: root.catalog.coordinators

        Member {
            id: coordinator

            PushButton {
                objectName: "forgetCoordinator"
                visible: root.mayChange && !coordinator.modelData.available
                text: qsTr("Forget")
                glyphOnly: true
                glyph: Icons.bin

                onClicked: root.commands.desk.forgetCoordinator(coordinator.modelData.id)
            }
        }
    }

    Note {
        visible: root.mayChange && root.catalog.wanted > 0 && root.catalog.coordinators.length < 2
        text: qsTr("To add one, restore a new backup on another computer, with that computer’s address.")
        font: Theme.caption
    }

    PushButton {
        objectName: "handOver"
        Layout.fillWidth: true
        visible: root.mayChange && root.catalog.coordinators.filter(each => each.available).length > 1
        text: qsTr("Have another lead")

        onClicked: root.commands.desk.handOver()
    }
}
