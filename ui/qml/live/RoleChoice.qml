import Centipede.Console

// A person's role. The index is its rank.
Choice {
    objectName: "rank"
    name: qsTr("Role")
    labels: [qsTr("Viewer"), qsTr("Operator"), qsTr("Admin")]
}
