// The console on a trial site, with real etcd. Each step builds on the last.

#include "core/live/trial.hpp"
#include "tests/support/live_processes.hpp"
#include "tests/ui/console_driver.hpp"
#include "ui/live/live_backend.hpp"

namespace centipede::test {

class ReplicasConsoleTest : public QObject {
    Q_OBJECT

    ui::Session& session() { return *console_->workspace.session(); }
    const proto::Overview& overview() { return session().view().live->overview; }
    QString home() const { return site_.at("trial/coordinator-1"); }

    std::size_t indexOf(const std::string& id) {
        return must(findCamera(session().fleet(), CameraId(id)));
    }

    static std::uint16_t freePorts() {
        std::uint16_t first = freePort();
        for (std::size_t count = 1; count < Trial::portsUsed; ++count) {
            if (const std::uint16_t next = freePort(); next != first + count) {
                first = next;
                count = 0;
            }
        }
        return first;
    }

    Scratch settings_;
    LiveProcesses site_{false};
    std::unique_ptr<ConsoleDriver> console_ = std::make_unique<ConsoleDriver>(settings_.path());

private Q_SLOTS:
    void init() { failOnWarnings(); }
    void cleanupTestCase() { console_.reset(); }

    void aTrialThatIsInterruptedLeavesItsFolderEmpty() {
        std::stop_source stop;
        const Progress interrupted{
            .onStep = [&](std::string_view, std::size_t, std::size_t) { stop.request_stop(); },
            .stop = stop.get_token()};
        const Path root = site_.at("trial").toStdString();
        QVERIFY(!Trial::create(root, LiveProcesses::passphrase, freePorts(), interrupted));
        QVERIFY(std::filesystem::is_empty(root));
    }

    void aTrialStartsStopsAndStartsAgain() {
        const QStringList words{"site",
                                "trial",
                                "--site",
                                site_.at("trial"),
                                "--port",
                                QString::number(freePorts()),
                                "--passphrase-file",
                                site_.at("passphrase")};
        site_.launch("trial", CENTIPEDE_PROGRAM, words);
        VERIFY_SOON(site_.logOf("trial").contains("three replicas is running"));
        QCOMPARE(site_.stop("trial"), 0);
        site_.launch("trial", CENTIPEDE_PROGRAM, words);
        VERIFY_SOON(command({"site", "status", "--site", home()})
                        .json["catalog"]["safe_radius_m"]
                        .isDouble());
        console_->workspace.open(QUrl::fromLocalFile(home()));
        console_->fillIn({{"passphrase", LiveProcesses::passphrase}});
        VERIFY_SOON(session().isLive() && overview().replication().present_size() == 3);
    }

    void anotherCoordinatorIsAskedToLead() {
        console_->click("siteTask");
        console_->click("coordinationHeading");
        VERIFY_SOON(console_->textOf("catalogSummary")
                        .startsWith("The catalog is on 3 replicas. A majority survives"));
        const std::uint32_t before = overview().replication().leader().port();
        console_->click("replicaCount2");
        QCOMPARE(overview().charter().replication().wanted(), 3U);
        console_->click("handOver");
        VERIFY_SOON(overview().replication().leader().port() != before &&
                    overview().replication().present_size() == 3);
    }

    void aCamerasLinksAreOnTheMap() {
        const Answer invited =
            command({"camera", "add", "gate", "--at", "48.022,11.034", "--site", home()});
        QCOMPARE(site_
                     .join("gate", invited.json["token"].toString(),
                           {makeVideo(settings_ / "street.mp4").c_str()})
                     .status,
                 0);
        site_.start("gate");
        console_->press(Qt::Key_K, Qt::ControlModifier | Qt::ShiftModifier);
        maps::MapScene& scene = *console_->workspace.scene();
        VERIFY_SOON(scene.links().size() > 1 && console_->find("linksKey0") != nullptr);
        keepPicture(console_->look(), "replicas");
        console_->click(console_->pointOfCamera(indexOf("gate")));
        VERIFY_SOON(!scene.links().empty() && scene.links().front().label.contains(" ms, ETX 1."));
        console_->press(Qt::Key_Escape);
    }

    void aBarredNodesReplicaMoves() {
        const std::string barred = overview().charter().replication().replicas(0).node();
        console_->click(console_->pointOfCamera(indexOf(barred)));
        VERIFY_SOON(console_->item("mayReplicate").property("checked").toBool());
        console_->click("mayReplicate");
        VERIFY_SOON(!std::ranges::contains(overview().charter().replication().replicas(), barred,
                                           &proto::Replication::Replica::node));
        QVERIFY(!console_->item("mayReplicate").property("checked").toBool());
        console_->press(Qt::Key_Escape);
    }

    void aDrillTellsWhatBecomesOfTheReplicas() {
        ui::Drill& drill = *console_->workspace.drill();
        console_->click("drillTask");
        console_->click(console_->pointOf({48.012, 11.024}));
        drill.resize(10);
        VERIFY_SOON(console_->find("catalogForecast") != nullptr &&
                    console_->textOf("catalogForecast").startsWith("A majority"));
        drill.resize(drill.largestRadius());
        VERIFY_SOON(console_->textOf("catalogForecast").startsWith("No majority"));
        const Path page = settings_ / "drill.html";
        console_->workspace.reporter()->writeReport(QUrl::fromLocalFile(page.c_str()));
        VERIFY_SOON(readFile(page, 16 * mebibyte).value_or("").contains("Too few survive this"));
    }
};

const Registration<ReplicasConsoleTest> replicasConsoleTest("replicas_console");

} // namespace centipede::test

#include "replicas_console_test.moc"
