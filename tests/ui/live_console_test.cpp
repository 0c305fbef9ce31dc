// The console runs a live site of real node processes. Each step builds on the last.

#include "tests/support/live_processes.hpp"
#include "tests/ui/console_driver.hpp"
#include "ui/live/live_backend.hpp"

namespace centipede::test {

class LiveConsoleTest : public QObject {
    Q_OBJECT

    ui::Session& session() { return *console_->workspace.session(); }
    const proto::Overview& overview() { return session().view().live->overview; }

    void fillIn(const std::vector<std::pair<QString, QString>>& lines) {
        for (const auto& [key, text] : lines) {
            console_->click(key + "Line");
            console_->press(Qt::Key_A, Qt::ControlModifier);
            console_->type(text);
        }
        console_->click("goOn");
    }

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
        fillIn({{"name", "Harbour"},
                {"address", QString("127.0.0.1:%1").arg(freePort())},
                {"folder", site_.at("site")},
                {"passphrase", LiveProcesses::passphrase},
                {"again", "another"}});
        QCOMPARE(console_->textOf("dialogProblem"), "The two passphrases differ.");
        fillIn({{"again", LiveProcesses::passphrase}});
        VERIFY_SOON(console_->find("custodiansLine") != nullptr);
        fillIn({{"passphrase", LiveProcesses::passphrase}, {"folder", site_.at("kit")}});
        VERIFY_SOON(console_->find("custodiansLine") == nullptr);
        QVERIFY(pathExists(site_.at("kit/share-3.json").toStdString()));
        QCOMPARE(console_->textOf("verdict"), "There are no cameras yet");
    }

    void camerasJoinByTheirLineAndPlay() {
        console_->click("addLiveCamera");
        fillIn({{"id", "gate"}, {"name", "North gate"}, {"position", "48.0201, 11.0203"}});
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

    void anAreaThatFallsSilentIsShownAndLocked() {
        console_->click("siteTask");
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

    void aCameraIsLockedAndRevokedAndStillPlays() {
        console_->click(console_->pointOfCamera(0));
        console_->click("lockFootage");
        fillIn({{"reason", "Case 7"}});
        VERIFY_SOON(overview().charter().locks_size() == 2);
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
        session().close();
        VERIFY_SOON(site_.run({"site", "status"}).status == 1);
        site_.serve();
        console_->click("joinLive");
        fillIn({{"token", line}, {"passphrase", "the clerk's own"}, {"again", "the clerk's own"}});
        VERIFY_SOON(session().isLive() &&
                    console_->textOf("standing") ==
                        "Your role is viewer. The coordinator runs elsewhere.");
        QVERIFY(console_->find("addLiveCamera") == nullptr);

        console_->workspace.open(QUrl::fromLocalFile(site_.at("site")));
        fillIn({{"passphrase", "not the passphrase"}});
        VERIFY_SOON(console_->find("dialogProblem") != nullptr);
        fillIn({{"passphrase", LiveProcesses::passphrase}});
        VERIFY_SOON(session().isLive() && overview().charter().users_size() == 1);
        site_.kill("site");
        VERIFY_SOON(console_->textOf("verdict") == "The coordinator does not answer");
    }
};

const Registration<LiveConsoleTest> liveConsoleTest("live_console");

} // namespace centipede::test

#include "live_console_test.moc"
