// Seventeen node processes and a coordinator, through one site's life. Each step builds on the
// last.

#include "core/base/time_text.hpp"
#include "tests/support/live_processes.hpp"
#include "tests/support/web_server.hpp"

namespace centipede::test {

class LiveTest : public QObject {
    Q_OBJECT

    bool isWhole(const QString& id) const {
        const QJsonValue camera = site_.camera(id);
        return camera["whole"].toBool() && camera["spare_shards"] == 3 && camera["n"] == 9;
    }

    QStringList framesOf(const QString& id) const {
        return site_.retrieve(id).json["files"].toArray().isEmpty()
                   ? QStringList()
                   : frameHashes(site_.at(id + ".mp4").toStdString());
    }

    /// Not n1, which later steps watch.
    void destroyHoldersOfN0() {
        QStringList holders = site_.holdersOf("n0");
        holders.removeAll("n1");
        for (const QString& holder : holders.first(3)) {
            site_.destroy(holder);
        }
    }

    void setUp(const QString& id, const std::string& settings) const {
        const Path file = site_.at(id + "/node.toml").toStdString();
        must(replaceFile(file, settings + must(readFile(file, mebibyte))));
    }

    LiveProcesses site_;
    std::mutex mutex_;
    std::string posted_;
    WebServer hook_{[this](httplib::Server& server) {
        server.Post("/hook", [this](const httplib::Request& request, httplib::Response&) {
            const std::scoped_lock lock(mutex_);
            posted_ += request.body;
        });
    }};
    std::uint16_t metricsPort_ = freePort();
    QStringList footage_;

private Q_SLOTS:
    void seventeenNodesJoinAndRecord() {
        const Path video =
            makeVideo(site_.at("street.mp4").toStdString(), "-c:v libx264 -bf 0 -g 25");
        QCOMPARE(site_
                     .run({"site", "set", "--code", "9,6", "--replace-minutes", "0.05", "--webhook",
                           hook_.address("/hook")})
                     .status,
                 0);
        for (int node = 0; node < 17; ++node) {
            site_.add(QString("n%1").arg(node),
                      node < 4 ? QStringList{video.c_str()} : QStringList());
        }
        must(makeFolders(site_.at("power/BAT0").toStdString()));
        for (const auto& [name, value] : {std::pair{"type", "Battery"},
                                          {"status", "Discharging"},
                                          {"energy_now", "20000000"},
                                          {"power_now", "5000000"}}) {
            must(replaceFile(site_.at("power/BAT0/").toStdString() + name, value));
        }
        setUp("n1", fmt::format("metrics = \"127.0.0.1:{}\"\npower_supplies = "
                                "\"../power\"\nposition = [48.02, 11.02]\n",
                                metricsPort_));
        for (int node = 4; node < 17; ++node) {
            site_.start(QString("n%1").arg(node));
        }
        VERIFY_SOON(site_.holdersOf("n0").size() == 9);
        for (int node = 0; node < 4; ++node) {
            site_.start(QString("n%1").arg(node));
        }
        VERIFY_SOON(site_.camera("n0")["bits_per_second"].toDouble() > 0 && isWhole("n0") &&
                    isWhole("n3"));
    }

    void aNodeReportsItselfAndServesMetricsOnlyIfAsked() {
        VERIFY_SOON(site_.camera("n1")["link_bits_per_second"].toDouble() > 0);
        const QJsonValue node = site_.camera("n1");
        QCOMPARE(node["lat"], 48.02);
        QCOMPARE(node["battery_seconds"], 14'000);
        QCOMPARE_GT(node["storage_bytes"].toDouble(), 1e6);
        VERIFY_CONTAINS(httplib::Client("127.0.0.1", metricsPort_).Get("/metrics").value().body,
                        "centipede_recording{camera=\"n1\"} 1\n");
    }

    void aStressTestNeedsConsentHarmsNothingAndIsAudited() {
        must(replaceFile(site_.at("secret").toStdString(), LiveProcesses::passphrase));
        must(replaceFile(site_.at("load.toml").toStdString(),
                         "version = 1\nname = 'Load'\nstep = [{kind = 'attack', radius = '500%'},\n"
                         "{kind = 'test-data', at_s = 0, for_s = 4, nodes = 3, mbit = 2},\n"
                         "{kind = 'readers', at_s = 0, for_s = 4, readers = 3}]\n"));
        const QStringList secret{"--passphrase-file", site_.at("secret")};
        const QStringList words = QStringList{"stress", site_.at("load.toml")} + secret;
        VERIFY_CONTAINS(site_.run(words).errors, "Add --yes");
        const Answer done = site_.run(words + QStringList{"--yes"});
        QCOMPARE(done.status, 0);
        QCOMPARE(done.json["skipped"], QJsonArray{"attack"});
        QVERIFY2(done.json["summary"].toString().contains("test data"),
                 qPrintable(done.json["summary"].toString()));
        QCOMPARE(site_.run({"site", "status"}).json["alerts"], QJsonArray());

        const Answer trail = site_.run(QStringList{"audit"} + secret);
        QCOMPARE(trail.status, 0);
        const std::string entries = QJsonDocument(trail.json.toObject()).toJson().toStdString();
        VERIFY_CONTAINS(entries, "Began the stress test");
        VERIFY_CONTAINS(entries, "\"changed\"");
        QCOMPARE(site_.run(QStringList{"timeline", "--camera", "n0"} + secret)
                     .json["spans"]
                     .toArray()
                     .last()["state"],
                 "healthy");
    }

    void aKilledCameraIsReadToItsLastSecondWithoutNMinusKHolders() {
        site_.kill("n0");
        const WallTime killed = systemTime();
        destroyHoldersOfN0();
        site_.destroy("n0");
        const WallTime last =
            must(parseTime(site_.retrieve("n0").json["last_frame"].toString().toStdString()));
        qInfo("lost the last %.2f s", toSeconds(killed - last));
        QCOMPARE_LT(killed - last, 1s);
        footage_ = framesOf("n0");
        QCOMPARE_GT(footage_.size(), 125);
        QCOMPARE(footage_.first(125), frameHashes(site_.at("street.mp4").toStdString()).first(125));
    }

    void itHealsUnwatchedAndSurvivesNMinusKMore() {
        const QStringList before = site_.holdersOf("n0");
        VERIFY_SOON(site_.alertFor("silent", "n0") != "" && isWhole("n0") && isWhole("n1") &&
                    isWhole("n2") && isWhole("n3"));
        // Those that it had all along go, so that the rebuilt shards are needed.
        QStringList old = site_.holdersOf("n0");
        old.removeIf(
            [&](const QString& holder) { return !before.contains(holder) || holder == "n1"; });
        for (const QString& holder : old.first(3)) {
            site_.destroy(holder);
        }
        QCOMPARE(framesOf("n0"), footage_);
        VERIFY_SOON([this] {
            const std::scoped_lock lock(mutex_);
            return posted_.contains("fallen silent");
        }());
    }

    void repairFinishesTheWorkAndSaysWhatItDid() {
        VERIFY_SOON(site_.camera("n0")["spare_shards"].toInt() < 3);
        const Answer repaired = site_.run({"repair"});
        QCOMPARE(repaired.json["unfinished"], QJsonArray());
        QCOMPARE(repaired.json["lost"], QJsonArray());
        QVERIFY(isWhole("n0"));
    }

    void aUserJoinsWithKeysOfTheirOwn() {
        const QString token =
            site_.run({"user", "add", "clerk", "--reader"}).json["token"].toString();
        const QStringList theirs{"--site", site_.at("clerk"), "--passphrase-file",
                                 site_.at("passphrase")};
        VERIFY_CONTAINS(command(QStringList{"site", "join", token.chopped(3)} + theirs).errors,
                        "not a whole invitation");
        QCOMPARE(command(QStringList{"site", "join", token} + theirs).json["name"], "Harbour");
        VERIFY_SOON(
            command(QStringList{"retrieve", "--camera", "n1", "-o", site_.at("c.mp4")} + theirs)
                .json["frames"]
                .toInt() > 0);
        VERIFY_CONTAINS(
            command(QStringList{"retrieve", "--camera", "n0", "-o", site_.at("c.mp4")} + theirs)
                .errors,
            "not sealed to this");
        VERIFY_CONTAINS(command(QStringList{"camera", "revoke", "n1"} + theirs.first(2)).errors,
                        "takes an administrator");
        QCOMPARE(site_
                     .run({"lock", "add", "--camera", "n0", "--from", "2026-01-01T00:00Z", "--to",
                           "2026-01-02T00:00Z", "--reason", "Case 7"})
                     .status,
                 0);
    }

    void withNoCoordinatorAndNoCatalogItRecordsReadsAndRebuilds() {
        QCOMPARE(site_.run({"site", "backup", "-o", site_.at("backup")}).status, 0);
        site_.kill("site");
        const WallTime down = systemTime();
        for (const char* file : {"catalog.sqlite", "catalog.sqlite-wal", "catalog.sqlite-shm"}) {
            std::filesystem::remove(site_.at("site/").toStdString() + file);
        }
        QCOMPARE(framesOf("n0"), footage_);
        VERIFY_SOON(
            site_.retrieve("n1", {"--from", formatTime(down + 1s).c_str()}).json["frames"].toInt() >
            50);
        const QJsonValue rebuilt = site_.run({"site", "rebuild"}).json;
        QCOMPARE(rebuilt["heard"], 10);
        QVERIFY(rebuilt["users"] == 1 && rebuilt["locks"] == 1);
        site_.serve();
        VERIFY_SOON(isWhole("n0"));
        QCOMPARE(framesOf("n0"), footage_);
    }

    void aBackupOrTwoSharesOfThreeRestoreTheSite() {
        const QStringList secret{"--passphrase-file", site_.at("passphrase")};
        QCOMPARE(site_.run(QStringList{"site", "kit", "-o", site_.at("kit")} + secret)
                     .json["files"]
                     .toArray()
                     .size(),
                 3);
        site_.destroy("site");
        const QStringList restore = QStringList{"site", "restore"} + secret;
        QCOMPARE(site_.run(restore + QStringList{"--backup", site_.at("backup")}).status, 0);
        site_.serve();
        VERIFY_SOON(site_.camera("n1")["state"] == "recording" && framesOf("n0") == footage_);

        site_.destroy("site");
        must(replaceFile(site_.at("passphrase").toStdString(), "another passphrase"));
        VERIFY_CONTAINS(site_.run(restore + QStringList{"--backup", site_.at("backup")}).errors,
                        "does not open");
        VERIFY_CONTAINS(
            site_.run(restore + QStringList{"--share", site_.at("kit/share-3.json")}).errors,
            "it takes 2 different shares");
        QCOMPARE(site_
                     .run(restore + QStringList{"--share", site_.at("kit/share-3.json"),
                                                site_.at("kit/share-1.json")})
                     .status,
                 0);
        site_.serve();
        VERIFY_SOON(!site_.run({"site", "status"}).json["recovering"].toBool() &&
                    framesOf("n0") == footage_);
    }

    void aCardThatIsNotMountedOrIsAnothersIsRefused() {
        QCOMPARE(site_.stop("n1"), 0);
        const Path store = site_.at("n1/store").toStdString();
        const auto start = [&] {
            return runProgram(CENTIPEDE_NODE_PROGRAM, {"run", "--dir", site_.at("n1")})
                .errors.toStdString();
        };
        must(replaceFile(store / "centipede-store", "node n9 of site 00\n"));
        VERIFY_CONTAINS(start(), "is the store of node n9");
        std::filesystem::remove_all(store);
        must(makeFolders(store));
        VERIFY_CONTAINS(start(), "Is its card mounted?");
        QVERIFY(std::filesystem::is_empty(store));
        QCOMPARE(runProgram(CENTIPEDE_NODE_PROGRAM, {"new-card", "--dir", site_.at("n1")}).status,
                 0);
        site_.start("n1");
        VERIFY_SOON(site_.camera("n1")["held_bytes"].toInt() > 0 &&
                    site_.camera("n1")["state"] == "recording");
    }

    void aTokenTrustsOnlyItsOwnSite() {
        LiveProcesses other;
        const std::string elsewhere =
            must(readFile(other.at("site/live.json").toStdString(), mebibyte));
        const Path ours = site_.at("site/live.json").toStdString();
        QJsonObject pointed =
            QJsonDocument::fromJson(must(readFile(ours, mebibyte)).c_str()).object();
        pointed["address"] = QJsonDocument::fromJson(elsewhere.c_str())["address"];
        must(replaceFile(ours, QJsonDocument(pointed).toJson().toStdString()));
        const Outcome joined =
            site_.join("lost",
                       site_.run({"camera", "add", "lost", "--at", "48,11", "--streams", "0"})
                           .json["token"]
                           .toString(),
                       {});
        QCOMPARE(joined.status, 1);
        VERIFY_CONTAINS(joined.errors.toStdString(), "certificate");
    }
};

const Registration<LiveTest> liveTest("live");

} // namespace centipede::test

#include "live_test.moc"
