import QtQuick
import QtQuick.Layouts
import Centipede.Console

// The page for evidence: the exports, checking one, and the audit trail.
Rectangle {
    id: root

    required property Workspace workspace
    required property Commands commands
    readonly property EvidenceCommands evidence: commands.evidence
    readonly property int page: commands.running || evidence.page === EvidenceCommands.Page.Exports && workspace.exports.exports.length > 0 ? evidence.page : EvidenceCommands.Page.Verify

    color: Theme.window

    Binding {
        root.workspace.audit.watched: root.visible && root.page === EvidenceCommands.Page.Audit
    }

    Rectangle {
        id: heading

        width: root.width
        height: 12 * Theme.unit
        color: Theme.surface

        RowLayout {
            anchors.fill: parent
            anchors.leftMargin: 6 * Theme.unit
            spacing: 0

            Copy {
                Layout.rightMargin: 5 * Theme.unit
                text: qsTr("Evidence")
                font: Theme.title
            }

            Tab {
                objectName: "exportsTab"
                Layout.fillHeight: true
                text: qsTr("Exports")
                current: root.page === EvidenceCommands.Page.Exports
                enabled: root.commands.running || root.workspace.exports.exports.length > 0

                onClicked: root.evidence.page = EvidenceCommands.Page.Exports
            }

            Tab {
                objectName: "verifyTab"
                Layout.fillHeight: true
                text: qsTr("Verify")
                current: root.page === EvidenceCommands.Page.Verify

                onClicked: root.evidence.page = EvidenceCommands.Page.Verify
            }

            Tab {
                objectName: "auditTab"
                Layout.fillHeight: true
                action: root.evidence.showAudit
                current: root.page === EvidenceCommands.Page.Audit
            }

            Item {
                Layout.fillWidth: true
            }
        }
    }

    StackLayout {
        anchors.top: heading.bottom
        anchors.bottom: parent.bottom
        anchors.horizontalCenter: parent.horizontalCenter
        width: Math.min(root.width, (root.page === EvidenceCommands.Page.Audit ? 320 : 210) * Theme.unit)
        currentIndex: root.page

        ExportList {
            inset: 6 * Theme.unit
            workspace: root.workspace
            commands: root.commands
        }

        VerifyPage {
            inset: 6 * Theme.unit
            verifier: root.workspace.verifier
            ownFingerprint: root.workspace.session.fingerprint
            evidence: root.evidence
        }

        AuditPage {
            audit: root.workspace.audit
            evidence: root.evidence
        }
    }
}
