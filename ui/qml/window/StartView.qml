pragma ComponentBehavior: Bound

import QtQuick
import QtQuick.Controls.Basic
import QtQuick.Layouts
import Centipede.Console

// The welcome: what to open. While a site is opening it shows the progress instead.
Rectangle {
    id: root

    required property Commands commands
    readonly property Session session: commands.session
    readonly property bool opening: session.phase === Session.Phase.Opening
    readonly property list<var> plans: commands.workspace.editor.store.recent

    component Way: AbstractButton {
        id: way

        required property string glyph
        required property string detail

        Layout.fillWidth: true
        implicitHeight: 14 * Theme.unit
        horizontalPadding: 3 * Theme.unit
        hoverEnabled: true
        focusPolicy: Qt.StrongFocus
        Accessible.description: detail

        contentItem: RowLayout {
            spacing: 3 * Theme.unit

            Glyph {
                size: 5.5 * Theme.unit
                path: way.glyph
                colour: Theme.accent
            }

            ColumnLayout {
                spacing: 0

                Copy {
                    Layout.fillWidth: true
                    text: way.text
                    font: Theme.strong
                }

                Copy {
                    Layout.fillWidth: true
                    text: way.detail
                    font: Theme.caption
                    color: Theme.muted
                    elide: text.startsWith("/") ? Text.ElideMiddle : Text.ElideRight
                }
            }
        }
        background: Rectangle {
            radius: Theme.radius
            color: way.hovered ? Theme.raised : Theme.surface
            border.color: way.hovered ? Theme.accent : Theme.line

            FocusRing {
                visible: way.visualFocus
            }
        }
    }

    component Heading: Copy {
        Layout.topMargin: 2 * Theme.unit
        font: Theme.tag
        color: Theme.muted
    }

    component Ways: ColumnLayout {
        Layout.alignment: Qt.AlignTop
        Layout.preferredWidth: 1
        spacing: 1.5 * Theme.unit
    }

    color: Theme.window

    ColumnLayout {
        anchors.centerIn: parent
        width: 100 * Theme.unit
        visible: root.opening
        spacing: 4 * Theme.unit

        Image {
            Layout.alignment: Qt.AlignHCenter
            source: "qrc:/icons/centipede.svg"
            sourceSize: Qt.size(16 * Theme.unit, 16 * Theme.unit)
        }

        Note {
            text: root.session.stage + "…"
            font: Theme.title
            color: Theme.text
            horizontalAlignment: Text.AlignHCenter
        }

        Meter {
            Layout.fillWidth: true
            value: root.session.progress
            Accessible.role: Accessible.ProgressBar
            Accessible.name: root.session.stage
        }

        PushButton {
            Layout.alignment: Qt.AlignHCenter
            text: qsTr("Cancel")

            onClicked: root.session.close()
        }
    }

    ScrollPanel {
        anchors.centerIn: parent
        width: Math.min(root.width, 250 * Theme.unit)
        height: Math.min(root.height, contentHeight)
        inset: 6 * Theme.unit
        visible: !root.opening

        RowLayout {
            spacing: 4 * Theme.unit

            Image {
                source: "qrc:/icons/centipede.svg"
                sourceSize: Qt.size(14 * Theme.unit, 14 * Theme.unit)
            }

            ColumnLayout {
                spacing: 0

                Copy {
                    text: qsTr("Centipede")
                    font: Theme.figure
                }

                Note {
                    text: qsTr("Cameras keep each other’s footage far apart, so that it outlives them.")
                }
            }

            PushButton {
                objectName: "leaveWelcome"
                visible: root.commands.open
                text: qsTr("Back to the map")

                onClicked: root.commands.welcoming = false
            }
        }

        Banner {
            visible: root.session.error !== ""
            text: qsTr("The site did not open")
            detail: root.session.error
            objectName: "startTrouble"
            good: false
        }

        RowLayout {
            spacing: 4 * Theme.unit

            Ways {
                Heading {
                    text: qsTr("Try it")
                }

                Way {
                    objectName: "openTown"
                    action: root.commands.openTown
                    glyph: Icons.play
                    detail: qsTr("A made-up town, emulated on this machine")
                }

                Way {
                    objectName: "openChangsha"
                    action: root.commands.openChangsha
                    glyph: Icons.play
                    detail: qsTr("The positions of the paper’s field test")
                }

                Heading {
                    text: qsTr("Your own cameras")
                }

                Way {
                    objectName: "importList"
                    action: root.commands.importList
                    glyph: Icons.table
                    detail: qsTr("Plan it, drill it or emulate it")
                }

                Way {
                    action: root.commands.plan.openPlan
                    glyph: Icons.plan
                    detail: qsTr("One that you saved")
                }
            }

            Ways {
                Heading {
                    text: qsTr("Live sites")
                }

                Way {
                    objectName: "createLive"
                    action: root.commands.live.site.create
                    glyph: Icons.plus
                    detail: qsTr("Make its keys, and add real cameras")
                }

                Way {
                    objectName: "joinLive"
                    action: root.commands.live.site.join
                    glyph: Icons.shield
                    detail: qsTr("With an invitation from its administrator")
                }

                Heading {
                    text: qsTr("From a folder")
                }

                Way {
                    action: root.commands.openSite
                    glyph: Icons.folder
                    detail: qsTr("Live or emulated")
                }

                Way {
                    objectName: "verifyFromWelcome"
                    action: root.commands.evidence.verify
                    glyph: Icons.seal
                    detail: qsTr("It needs no site and no secret")
                }
            }

            Ways {
                visible: root.session.recentFolders.length + root.plans.length > 0

                Heading {
                    text: qsTr("Recent")
                }

                Repeater {
                    model: root.session.recentFolders.slice(0, Math.max(3, 5 - root.plans.length))

                    Way {
                        required property int index
                        required property string modelData

                        objectName: "recentSite" + index
                        text: root.session.titleOf(modelData)
                        glyph: Icons.camera
                        detail: modelData

                        // Opening a site rebuilds this very list.
                        onClicked: Qt.callLater(root.session.openFolder, modelData)
                    }
                }

                Repeater {
                    model: root.plans.slice(0, Math.max(2, 5 - root.session.recentFolders.length))

                    Way {
                        required property var modelData

                        text: modelData.title
                        glyph: Icons.plan
                        detail: qsTr("A plan")

                        onClicked: Qt.callLater(root.commands.workspace.open, modelData.path)
                    }
                }
            }
        }

        Note {
            Layout.topMargin: Theme.unit
            text: qsTr("A list, a plan, a site or an export can be dropped on the window too.")
            font: Theme.caption
        }
    }
}
