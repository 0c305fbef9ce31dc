pragma ComponentBehavior: Bound

import QtQuick
import QtQuick.Controls.Basic
import Centipede.Console

MenuBar {
    id: root

    required property Commands commands

    signal restartWanted
    signal aboutWanted

    leftPadding: Theme.unit

    background: Rectangle {
        color: Theme.surface
    }

    delegate: MenuBarItem {
        id: heading

        implicitHeight: 7.5 * Theme.unit
        leftPadding: 2.5 * Theme.unit
        rightPadding: leftPadding
        contentItem: Copy {
            text: heading.text.replace("&", "")
            verticalAlignment: Text.AlignVCenter
        }
        background: Rectangle {
            radius: Theme.radius
            color: heading.highlighted ? Theme.raised : "transparent"
        }
    }

    FileMenu {
        commands: root.commands

        onRestartWanted: root.restartWanted()
    }

    PlainMenu {
        title: qsTr("&Edit")

        MenuEntry {
            action: root.commands.plan.undo
        }
        MenuEntry {
            action: root.commands.plan.redo
        }
        MenuSeparator {}
        MenuEntry {
            action: root.commands.plan.addCamera
        }
        MenuEntry {
            action: root.commands.plan.addInMiddle
        }
        MenuEntry {
            action: root.commands.plan.removeCamera
        }
        MenuSeparator {}
        MenuEntry {
            action: root.commands.plan.planAfresh
        }
        MenuEntry {
            action: root.commands.plan.suggestNode
        }
        MenuSeparator {}
        MenuEntry {
            action: root.commands.plan.emulate
        }
        MenuEntry {
            action: root.commands.plan.editAsPlan
        }
    }

    PlainMenu {
        title: qsTr("&View")

        MenuEntry {
            action: root.commands.showOverview
        }
        MenuEntry {
            action: root.commands.showCameras
        }
        MenuEntry {
            action: root.commands.showFootage
        }
        MenuEntry {
            action: root.commands.showEvidence
        }
        MenuEntry {
            action: root.commands.showDrill
        }
        MenuEntry {
            action: root.commands.showStress
        }
        MenuEntry {
            action: root.commands.showPlan
        }
        MenuEntry {
            action: root.commands.showSite
        }
        MenuEntry {
            action: root.commands.showCases
        }
        MenuSeparator {}
        MenuEntry {
            action: root.commands.plan.showCameraTable
        }
        MenuEntry {
            action: root.commands.plan.showTraffic
        }
        MenuEntry {
            action: root.commands.plan.showSchedule
        }
        MenuEntry {
            action: root.commands.plan.showSurvival
        }
        MenuEntry {
            action: root.commands.plan.showTrade
        }
        MenuEntry {
            action: root.commands.plan.showCodes
        }
        MenuEntry {
            action: root.commands.plan.showTransfers
        }
        MenuSeparator {}
        PlainMenu {
            title: qsTr("On the map")

            MenuEntry {
                action: root.commands.plan.showLoad
            }
            MenuEntry {
                action: root.commands.plan.showHeat
            }
            MenuEntry {
                action: root.commands.plan.showCircles
            }
            MenuEntry {
                action: root.commands.showLinks
            }
            MenuEntry {
                action: root.commands.cluster
            }
            MenuEntry {
                action: root.commands.showFlows
            }
        }
        BaseMapMenu {
            commands: root.commands.plan
            enabled: root.commands.open
        }
        MenuEntry {
            action: root.commands.find
        }
        MenuEntry {
            action: root.commands.fitMap
        }
        MenuEntry {
            action: root.commands.switchTheme
        }
    }

    PlainMenu {
        title: qsTr("F&ootage")

        MenuEntry {
            action: root.commands.footage.askWhatHappened
        }
        MenuEntry {
            action: root.commands.footage.switchView
        }
        MenuEntry {
            action: root.commands.enlargeVideo
        }
        MenuSeparator {}
        MenuEntry {
            action: root.commands.footage.loaded ? root.commands.footage.play : root.commands.play
        }
        MenuEntry {
            action: root.commands.footage.stepBack
        }
        MenuEntry {
            action: root.commands.footage.stepOn
        }
        MenuEntry {
            action: root.commands.footage.follow
        }
        MenuEntry {
            action: root.commands.footage.goTo
        }
        MenuEntry {
            action: root.commands.footage.markStart
        }
        MenuEntry {
            action: root.commands.footage.markEnd
        }
        MenuSeparator {}
        MenuEntry {
            action: root.commands.saveFootage
        }
        MenuEntry {
            action: root.commands.evidence.exportFootage
        }
        MenuEntry {
            action: root.commands.evidence.verify
        }
        MenuEntry {
            action: root.commands.evidence.showAudit
        }
    }

    CaseMenu {
        commands: root.commands.cases
    }

    PlainMenu {
        title: qsTr("&Drill")

        MenuEntry {
            action: root.commands.attack.placeAttack
        }
        MenuEntry {
            action: root.commands.attack.addDisc
        }
        MenuEntry {
            action: root.commands.attack.findWeakest
        }
        MenuEntry {
            action: root.commands.attack.findWeakestPair
        }
        MenuEntry {
            action: root.commands.attack.clearAttack
        }
        MenuEntry {
            action: root.commands.attack.runAttack
        }
        MenuEntry {
            action: root.commands.attack.restore
        }
        MenuSeparator {}
        MenuEntry {
            action: root.commands.plan.saveDrill
        }
        MenuSeparator {}
        MenuEntry {
            action: root.commands.stress.startAfresh
        }
        MenuEntry {
            action: root.commands.stress.open
        }
        MenuEntry {
            action: root.commands.stress.save
        }
        MenuEntry {
            action: root.commands.stress.runOnCopy
        }
        MenuEntry {
            action: root.commands.stress.runLive
        }
    }

    PlainMenu {
        title: qsTr("&Live")

        MenuEntry {
            action: root.commands.live.site.create
        }
        MenuEntry {
            action: root.commands.live.site.join
        }
        MenuEntry {
            action: root.commands.live.site.restore
        }
        MenuSeparator {}
        MenuEntry {
            action: root.commands.live.addCamera
        }
        MenuEntry {
            action: root.commands.live.addUser
        }
        MenuEntry {
            action: root.commands.live.addCarrier
        }
        MenuEntry {
            action: root.commands.live.addArchive
        }
        MenuEntry {
            action: root.commands.live.check
        }
        MenuSeparator {}
        MenuEntry {
            action: root.commands.live.lock
        }
        MenuEntry {
            action: root.commands.live.move
        }
        MenuEntry {
            action: root.commands.live.retire
        }
        MenuEntry {
            action: root.commands.live.revoke
        }
        MenuSeparator {}
        MenuEntry {
            action: root.commands.live.site.kit
        }
        MenuEntry {
            action: root.commands.live.site.backUp
        }
    }

    PlainMenu {
        title: qsTr("&Help")

        PlainMenu {
            title: qsTr("Rerun a paper’s experiments")
            enabled: !root.commands.workspace.reporter.job.busy

            MenuEntry {
                text: qsTr("Centipede: where shards go…")
                onTriggered: root.commands.plan.study("centipede")
            }
            MenuEntry {
                text: qsTr("CLEC: cheap repair…")
                onTriggered: root.commands.plan.study("clec")
            }
            MenuEntry {
                text: qsTr("DistressNet-NG: adaptive codes…")
                onTriggered: root.commands.plan.study("adaptive")
            }
            MenuEntry {
                text: qsTr("DistressNet-NG: store-carry-forward…")
                onTriggered: root.commands.plan.study("relay")
            }
            MenuEntry {
                text: qsTr("IoT replication: transfers to archives…")
                onTriggered: root.commands.plan.study("archive")
            }
            MenuEntry {
                text: qsTr("Secure deduplication: three schemes…")
                onTriggered: root.commands.plan.study("dedup")
            }
        }
        MenuEntry {
            text: qsTr("About Centipede")
            onTriggered: root.aboutWanted()
        }
    }
}
