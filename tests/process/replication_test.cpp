// Node processes with real etcd beside them, and two coordinators. Each step builds on the last.

#include "tests/support/replicated_processes.hpp"

namespace centipede::test {

class ReplicationTest : public QObject {
    Q_OBJECT

    QStringList voters() const { return site_.inState("replicas", "voting"); }

    ReplicatedProcesses site_{6};

private Q_SLOTS:
    void oneCommandMovesTheCatalog() {
        VERIFY_CONTAINS(site_.run({"site", "replicate", "--on", "n1", "n2"}).errors, "and 2 can");
        VERIFY_CONTAINS(site_.run({"site", "replicate", "--on", "n9"}).errors, "n9");
        VERIFY_CONTAINS(site_.run({"site", "hand-over"}).errors, "no other coordinator");
        QCOMPARE(site_.run({"site", "backup", "-o", site_.at("early")}).status, 0);
        VERIFY_CONTAINS(
            command({"site", "restore", "--site", site_.at("other"), "--backup", site_.at("early"),
                     "--address", "127.0.0.1", "--passphrase-file", site_.at("passphrase")})
                .errors,
            "after the site's catalog was replicated");

        const Answer moved = site_.run(QStringList{"site", "replicate", "--on"} + site_.ids.mid(1));
        QVERIFY2(moved.status == 0, site_.logOf("site").c_str());
        QCOMPARE(moved.json["replicas"].toArray().size(), 3);
        QCOMPARE_GT(moved.json["safe_radius_m"].toDouble(), 100);
        QCOMPARE(site_.run({"site", "set"}).json["code"], "4,2");
        site_.addCoordinator("second");
        VERIFY_SOON(site_.inState("coordinators", "standing by").size() == 1);
    }

    void aKilledLeaderLosesNoAcknowledgedWrite() {
        Scribe scribe(LiveFolder(site_.at("site").toStdString()));
        VERIFY_SOON(scribe.notes().size() > 20);
        const QString killed = site_.leader();
        site_.kill(killed);
        const std::size_t before = scribe.notes().size();
        VERIFY_SOON(scribe.notes().size() > before + 20);
        QCOMPARE(scribe.lost(), std::vector<std::string>());
        QVERIFY(site_.leader() != killed);
        VERIFY_SOON(site_.camera("n0")["state"] == "recording");

        // A device can join while the coordinator that its token names first is gone.
        site_.add("late");
        site_.start("late");
        VERIFY_SOON(site_.camera("late")["state"] == "storing");
        site_.serveHome(killed);
        VERIFY_SOON(site_.run({"site", "hand-over"}).status == 0);
        QCOMPARE(site_.leader(), killed);
    }

    void aDestroyedReplicaIsReplaced() {
        VERIFY_SOON(voters().size() == 3);
        const QString lost = voters().front();
        site_.destroy(lost);
        VERIFY_SOON(!voters().contains(lost) && voters().size() == 3);
        QCOMPARE(site_.run({"site", "find", "replicas"}).json["found"].toArray().size(), 3);
        VERIFY_SOON(site_.camera("n0")["links"][1]["round_trip_ms"].toDouble() > 0);
        QCOMPARE_GE(site_.camera("n0")["links"][1]["etx"].toDouble(), 1);
    }

    void aStandbyThatLostItsCatalogCopiesItAgain() {
        const QString standby = site_.leader() == "site" ? "second" : "site";
        site_.kill(standby);
        VERIFY_SOON(site_.inState("coordinators", "standing by").isEmpty());
        for (const char* suffix : {"", "-wal", "-shm"}) {
            QFile::remove(site_.at(standby + "/catalog.sqlite" + suffix));
        }
        site_.serveHome(standby);
        VERIFY_SOON(site_.inState("coordinators", "standing by").size() == 1);
    }

    void withoutAMajorityNoneLeadsAndFootageIsStillRead() {
        VERIFY_SOON(voters().size() == 3);
        const QStringList off = voters().first(2);
        for (const QString& id : off) {
            site_.kill(id);
        }
        VERIFY_SOON(
            site_.run({"site", "status"}).errors.contains("none of the site's coordinators leads"));
        site_.kill("site");
        site_.kill("second");
        for (const QString& id : off) {
            site_.start(id);
        }
        VERIFY_SOON(site_.retrieve("n0").status == 0);
        QCOMPARE(frameHashes(site_.at("n0.mp4").toStdString()).first(125),
                 frameHashes(site_.video).first(125));
        site_.serveHome("second");
        VERIFY_SOON(site_.leader() == "second" && voters().size() == 3);
    }

    void theCatalogMovesBackWithItsAuditTrail() {
        const QStringList had = voters();
        QCOMPARE(site_.run({"site", "replicate", "--replicas", "0"}).json["replicated"], false);
        VERIFY_SOON(std::ranges::none_of(had, [&](const QString& id) {
            return pathExists(site_.at(id + "/replica").toStdString());
        }));
        const Answer trail = site_.run({"audit", "--passphrase-file", site_.at("passphrase")});
        QCOMPARE(trail.status, 0);
        VERIFY_CONTAINS(QJsonDocument(trail.json.toObject()).toJson().toStdString(),
                        "no longer runs a replica");
    }
};

const Registration<ReplicationTest> replicationTest("replication");

} // namespace centipede::test

#include "replication_test.moc"
