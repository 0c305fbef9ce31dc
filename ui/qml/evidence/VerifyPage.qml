pragma ComponentBehavior: Bound

import QtQuick
import QtQuick.Layouts
import Centipede.Console

// Whether an export is what its cameras signed.
ScrollPanel {
    id: root

    required property Verifier verifier
    required property EvidenceCommands evidence
    // Of the site that is open, if any.
    required property string ownFingerprint
    readonly property bool sound: verifier.findings.length === 0

    RowLayout {
        spacing: 4 * Theme.unit

        Note {
            text: root.verifier.folder.split("/").filter(Boolean).pop() || qsTr("Choose an export’s folder, or drop it on the window. Checking it needs no site and no secret.")
            font: root.verifier.folder === "" ? Theme.body : Theme.title
            color: root.verifier.folder === "" ? Theme.muted : Theme.text

            HoverHandler {
                id: hover
            }

            Hint {
                visible: hover.hovered && text !== ""
                text: root.verifier.folder
            }
        }

        PushButton {
            objectName: "chooseExport"
            action: root.evidence.verify
            glyph: Icons.folder
            primary: root.verifier.folder === ""
        }
    }

    Setting {
        objectName: "expected"
        name: qsTr("Fingerprint")
        value: root.verifier.expected
        fallback: qsTr("Paste the one that you have from the site’s owner")

        onOffered: text => root.verifier.expect(text)
    }

    JobProgress {
        job: root.verifier.job
    }

    Banner {
        objectName: "verifyTrouble"
        visible: root.verifier.job.error !== ""
        text: qsTr("It could not be checked")
        detail: root.verifier.job.error
        good: false
    }

    Banner {
        objectName: "verifyVerdict"
        visible: root.verifier.checked
        text: root.sound ? qsTr("Verified") : qsTr("Not verified")
        detail: root.sound ? qsTr("Every frame is as its camera signed it, and in order. None is missing, but for any gaps listed below.") : qsTr("Do not rely on this export, or on what it says of itself.")
        good: root.sound
    }

    ColumnLayout {
        visible: root.verifier.checked
        spacing: 3 * Theme.unit

        Repeater {
            model: root.verifier.findings.slice(0, 200)

            Note {
                required property int index
                required property string modelData

                objectName: "finding" + index
                text: modelData
                color: Theme.dangerText
            }
        }

        Section {
            visible: root.verifier.fingerprint !== ""
            title: qsTr("Site fingerprint")
            open: true

            Fingerprint {
                objectName: "exportFingerprint"
                text: root.verifier.fingerprint
            }

            Note {
                readonly property bool known: root.verifier.expected !== "" || root.verifier.fingerprint === root.ownFingerprint

                visible: root.sound
                text: root.verifier.expected !== "" ? qsTr("It is the one that you gave.") : known ? qsTr("It is that of the site that is open.") : qsTr("Anyone can make a site. Compare this with a fingerprint that you have from the site’s owner.")
                color: known ? Theme.muted : Theme.warning
            }

            Facts {
                facts: root.verifier.facts
            }
        }

        Section {
            Layout.topMargin: -3 * Theme.unit
            visible: root.sound
            title: qsTr("Footage")
            open: true

            Repeater {
                model: root.verifier.cameras

                ColumnLayout {
                    id: camera

                    required property var modelData

                    spacing: 0

                    Note {
                        text: camera.modelData.label
                        color: Theme.text
                    }

                    Note {
                        text: camera.modelData.text
                        font: Theme.caption
                    }

                    Note {
                        visible: text !== ""
                        text: camera.modelData.gaps
                        font: Theme.caption
                        color: Theme.warning
                    }
                }
            }
        }
    }
}
