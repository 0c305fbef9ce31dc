// The console runs a live site of real node processes. Each step builds on the last.

#include "tests/support/live_processes.hpp"
#include "tests/ui/console_driver.hpp"
#include "ui/live/live_backend.hpp"

namespace centipede::test {

class LiveConsoleTest : public QObject {
    Q_OBJECT

    ui::Workspace& workspace() { return console_->workspace; }
    ui::Session& session() { return *console_->workspace.session(); }
    const proto::Overview& overview() { return session().view().live->overview; }

    QString takeInvitation() {
        const QString line = console_->textOf("invitationLine");
        console_->click("dismiss");
        return line;
    }

    Scratch home_;
    LiveProcesses site_{false};
    std::unique_ptr<ConsoleDriver> console_ = std::make_unique<ConsoleDriver>(home_.path());
    Path video_ = makeVideo(home_ / "street.mp4");

private Q_SLOTS:
    void init() { failOnWarnings(); }
    void cleanupTestCase() { console_.reset(); }

    void aSiteIsCreatedAndOfferedItsKit() {
        console_->click("createLive");
        console_->fillIn({{"name", "Harbour"},
                          {"address", QString("127.0.0.1:%1").arg(freePort())},
                          {"folder", site_.at("site")},
                          {"passphrase", LiveProcesses::passphrase},
                          {"again", "another"}});
        QCOMPARE(console_->textOf("dialogProblem"), "The two passphrases differ.");
        console_->fillIn({{"again", LiveProcesses::passphrase}});
        VERIFY_SOON(console_->find("custodiansLine") != nullptr);
        console_->fillIn({{"passphrase", LiveProcesses::passphrase}, {"folder", site_.at("kit")}});
        VERIFY_SOON(console_->find("custodiansLine") == nullptr);
        QVERIFY(pathExists(site_.at("kit/share-3.json").toStdString()));
        QCOMPARE(console_->textOf("verdict"), "There are no cameras yet");
    }

    void camerasJoinByTheirLineAndPlay() {
        console_->click("addLiveCamera");
        console_->fillIn(
            {{"id", "gate"}, {"name", "North gate"}, {"position", "48.0201, 11.0203"}});
        VERIFY_SOON(console_->find("invitationLine") != nullptr);
        const QString line = takeInvitation();
        QVERIFY(line.startsWith("centipede-node join "));
        QCOMPARE(site_.join("gate", line.section(' ', -1), {video_.c_str()}).status, 0);
        site_.start("gate");
        for (const auto& [id, at] :
             {std::pair{"quay", "48.0185,11.0235"}, {"crane", "48.0222,11.0241"}}) {
            QCOMPARE(
                site_
                    .join(id, site_.run({"camera", "add", id, "--at", at}).json["token"].toString(),
                          {video_.c_str()})
                    .status,
                0);
            site_.start(id);
        }
        for (const char* id : {"depot", "school", "market", "station", "bridge", "park"}) {
            site_.add(id);
            site_.start(id);
        }
        QCOMPARE(site_.run({"site", "set", "--code", "5,3", "--replace-minutes", "0.2"}).status, 0);
        VERIFY_SOON(session().fleet().size() == 9 &&
                    console_->textOf("recordingCount") == "3 of 3 recording" &&
                    overview().nodes(0).code().n() == 5 && overview().nodes(0).whole());
        QCOMPARE(console_->textOf("verdict"), "All footage is safe");
        console_->click(console_->pointOfCamera(0));
        VERIFY_SOON(console_->workspace.player()->frameCount() > 0);
        console_->press(Qt::Key_Escape);
    }

    void aDrillHarmsNothing() {
        ui::Drill& drill = *console_->workspace.drill();
        console_->click("drillTask");
        console_->click("findWeakest");
        console_->click("runButton");
        VERIFY_SOON(drill.lost() > 0 && !drill.isBusy());
        QVERIFY(std::ranges::all_of(overview().nodes(), [](const auto& node) {
            return node.state() == proto::Overview::Node::ONLINE;
        }));
        QCOMPARE(site_.retrieve("gate").json["gaps"], QJsonArray());
        console_->click("restoreButton");
        VERIFY_SOON(drill.destroyed() == 0 && !drill.isBusy());
    }

    void aStressTestAsksFirstAndRunsOnlyItsHarmlessSteps() {
        console_->click("stressTask");
        QVERIFY(console_->textOf("liveObstacle").contains("only readers and test data"));
        QVERIFY(!console_->item("runLive").isEnabled());
        ui::ScenarioEditor& editor = *workspace().scenario();
        const int step = editor.addStep(std::to_underlying(stress::Step::Kind::Readers));
        editor.setStepField(step, "at_s", "0");
        editor.setStepField(step, "for_s", "4");
        console_->click("runLive");
        QVERIFY(!workspace().stress()->job()->isBusy());
        console_->click("goOn");
        VERIFY_SOON(console_->find("stressVerdict") != nullptr);
        QCOMPARE(console_->textOf("stressVerdict"), "Passed");
        QCOMPARE(console_->textOf("recordingCount"), "3 of 3 recording");
    }

    void anAreaThatFallsSilentIsShownAndLocked() {
        console_->click("overviewTask");
        for (const char* id : {"gate", "quay", "crane"}) {
            site_.destroy(id);
        }
        VERIFY_SOON(overview().charter().locks_size() == 1 &&
                    console_->textOf("alert0").startsWith("3 neighbours within"));
        const QImage shown = console_->look();
        QCOMPARE_GT(pixelsLike(shown, console_->pointOf({48.0203, 11.0226}), 70,
                               console_->colours().danger),
                    60);
        keepPicture(shown, "live");
        console_->click("acknowledgeAll");
        VERIFY_SOON(console_->find("alertPill") == nullptr);
    }

    void theAlertLeadsToTheLastMinutesAndToEvidence() {
        console_->click("investigate");
        QCOMPARE(workspace().incident()->cameras().size(), 3);
        console_->click("playIncident");
        VERIFY_SOON(std::ranges::all_of(workspace().review()->feeds(), [](const ui::Feed* feed) {
            return feed->imageTime() && !feed->locks().empty() && !feed->timeline().spans.empty();
        }));
        console_->click("exportIncident");
        console_->fillIn({{"folder", site_.at("case")}});
        VERIFY_SOON(pathExists(site_.at("case/manifest.json").toStdString()));
        const Answer checked =
            command({"verify", site_.at("case"), "--fingerprint", session().fingerprint()});
        QCOMPARE(checked.status, 0);
        QCOMPARE(checked.json["cameras"].toArray().size(), 3);
        console_->click("overviewTask");
        std::ignore = console_->look();
    }

    void aCameraIsLockedAndRevokedAndStillPlays() {
        console_->click(console_->pointOfCamera(0));
        console_->click("lockFootage");
        console_->fillIn({{"reason", "Case 7"}});
        VERIFY_SOON(overview().charter().locks_size() == 2 && console_->find("goOn") == nullptr);
        console_->click("revokeCamera");
        console_->click("goOn");
        VERIFY_SOON(console_->textOf("cameraStatus") == "Revoked" &&
                    console_->workspace.player()->frameCount() > 0);
        console_->press(Qt::Key_Escape);
    }

    void aSecondConsoleConnectsToTheServiceAsAViewer() {
        console_->workspace.desk()->addUser("clerk", proto::VIEWER, true);
        VERIFY_SOON(console_->find("invitationLine") != nullptr);
        const QString line = takeInvitation();
        console_->press(Qt::Key_W, Qt::ControlModifier);
        QVERIFY(session().isLive());
        console_->click("goOn");
        VERIFY_SOON(site_.run({"site", "status"}).status == 1);
        site_.serve();
        console_->click("joinLive");
        console_->fillIn(
            {{"token", line}, {"passphrase", "the clerk's own"}, {"again", "the clerk's own"}});
        VERIFY_SOON(session().isLive() && console_->find("overviewPanel") != nullptr);
        console_->click("siteTask");
        QCOMPARE(console_->textOf("standing"),
                 "Your role is viewer. The coordinator runs elsewhere.");
        QVERIFY(console_->find("addLiveCamera") == nullptr);

        console_->workspace.open(QUrl::fromLocalFile(site_.at("site")));
        console_->fillIn({{"passphrase", "not the passphrase"}});
        VERIFY_SOON(console_->find("dialogProblem") != nullptr);
        console_->fillIn({{"passphrase", LiveProcesses::passphrase}});
        VERIFY_SOON(session().isLive() && overview().charter().users_size() == 1);
        site_.kill("site");
        VERIFY_SOON(console_->textOf("verdict") == "The coordinator does not answer");
    }
};

const Registration<LiveConsoleTest> liveConsoleTest("live_console");

} // namespace centipede::test

#include "live_console_test.moc"
