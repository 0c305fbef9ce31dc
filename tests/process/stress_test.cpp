// Stress tests from the command line, on a small emulated fleet, in real time.

#include "tests/support/command_line.hpp"
#include "tests/support/made_up.hpp"
#include "tests/support/testing.hpp"

namespace centipede::test {

class StressTest : public QObject {
    Q_OBJECT

    Answer run(const std::string& scenario, const QStringList& more = {}) {
        must(replaceFile(scratch_ / "test.toml",
                         "version = 1\nname = \"<b>Trial\"\nreplace_after_s = 5\n" + scenario));
        return command(QStringList{"stress", (scratch_ / "test.toml").c_str(),
                                   (scratch_ / "fleet.csv").c_str(), "--code", "5,3", "--video",
                                   video_.c_str()} +
                       more);
    }

    static double most(const QJsonValue& outcome, const char* figure) {
        double largest = 0;
        for (const QJsonValue sample : outcome["samples"].toArray()) {
            largest = std::max(largest, sample[figure].toDouble());
        }
        return largest;
    }

    Scratch scratch_;
    Path video_ = makeVideo(scratch_ / "in.mp4");

private Q_SLOTS:
    void initTestCase() {
        std::string list = "id,lat,lon\n";
        for (const Camera& camera : scatteredFleet(12)) {
            list += fmt::format("{},{},{}\n", camera.id.text(), camera.position.lat,
                                camera.position.lon);
        }
        must(replaceFile(scratch_ / "fleet.csv", list));
    }

    void everyFaultIsNoticedAndHealedWithNothingLost() {
        const Answer done = run(
            "step = [\n"
            "{kind = 'lies', at_s = 0, for_s = 4, nodes = 2},\n"
            "{kind = 'slow-links', at_s = 0, for_s = 4, nodes = 1, delay_ms = 50, mbit = 8},\n"
            "{kind = 'corruption', at_s = 4, nodes = 1},\n"
            "{kind = 'full-disks', at_s = 5, for_s = 5, nodes = 1},\n"
            "{kind = 'partition', at_s = 14, for_s = 6, place = 'north', radius = '1 m'},\n"
            "{kind = 'coordinator-loss', at_s = 22, for_s = 3},\n"
            "{kind = 'failures', at_s = 22, for_s = 2, nodes = 1}]\n"
            "[limits]\nfootage_lost_s = 0\nheal_s = 120\n",
            {"--report", (scratch_ / "r.html").c_str(), "--report", (scratch_ / "r.pdf").c_str()});
        QVERIFY2(done.status == 0,
                 qPrintable(done.json["summary"].toString() + done.errors.c_str()));
        for (const QJsonValue incident : done.json["incidents"].toArray()) {
            const bool silent =
                incident["kind"] == "slow-links" || incident["kind"] == "coordinator-loss";
            QVERIFY2((silent || incident["noticed"].toInt() > 0) && incident["heal_s"].isDouble(),
                     QJsonDocument(incident.toObject()).toJson().constData());
        }
        QCOMPARE(done.json["incidents"][0]["noticed"], 2);
        QCOMPARE(done.json["destroyed"].toArray().size(), 1);
        QCOMPARE(done.json["samples"][23]["coordinator"], false);
        QCOMPARE_GT(most(done.json, "repaired_bits_per_second"), 0);
        const std::string page = must(readFile(scratch_ / "r.html", 16 * mebibyte));
        QVERIFY(page.contains("&lt;b&gt;Trial") && !page.contains("<b>Trial"));
        QVERIFY(runProgram("pdftotext", {(scratch_ / "r.pdf").c_str(), "-"})
                    .output.contains("Time to heal"));
    }

    void whatAFullDiskDroppedEarlyIsRebuilt() {
        const Answer done = run("step = [{kind = 'full-disks', at_s = 0, for_s = 4, nodes = 1}]\n");
        QCOMPARE(done.json["incidents"][0]["noticed"], 1);
        QCOMPARE_GT(most(done.json, "repaired_bits_per_second"), 0);
    }

    void anAttackPastTheSafeRadiusFailsItsLimit() {
        const Answer done =
            run("step = [{kind = 'attack', at_s = 1, place = 'weakest', radius = '101%'}]\n"
                "[limits]\nfootage_lost_s = 0\n");
        QCOMPARE(done.status, 3);
        QCOMPARE(done.json["passed"], false);
        QVERIFY(done.json["summary"].toString().startsWith("Failed. Footage lost"));
        QCOMPARE_GT(done.json["lost"][0]["lost_s"].toDouble(), 1);
    }

    void aLoadThatTheLinksCannotCarryIsFound() {
        const Answer done = run("step = [{kind = 'slow-links', at_s = 0, for_s = 14, nodes = 12, "
                                "delay_ms = 0, mbit = 2},\n"
                                "{kind = 'bitrate', at_s = 0, for_s = 14, mbit = 5},\n"
                                "{kind = 'readers', at_s = 0, for_s = 5, readers = 2}]\n"
                                "[limits]\nload_percent = 100\n");
        QCOMPARE(done.status, 3);
        QVERIFY(done.json["fell_behind"]["load"].toString().contains("more from each camera"));
        QCOMPARE(done.json["lost"], QJsonArray());
    }

    void aCameraThatIsHitWhileCutOffIsShelteredAndAPatrolCarriesItsFootage() {
        const Answer done = run("step = [{kind = 'partition', at_s = 0, for_s = 24, place = "
                                "'north', radius = '110%'},\n"
                                "{kind = 'patrol', at_s = 2, for_s = 20, place = 'north', to = "
                                "'south', round_s = 20},\n"
                                "{kind = 'attack', at_s = 20, place = 'north', radius = '1 m'}]\n");
        QCOMPARE(done.json["lost"], QJsonArray());
        QCOMPARE_LT(done.json["destroyed"][0]["lost_s"].toDouble(99), 5);
        QCOMPARE_GT(done.json["samples"][22]["stored_bits_per_second"].toDouble(),
                    done.json["samples"][12]["stored_bits_per_second"].toDouble());
    }

    void lockedFootageIsOnAnArchiveWhenNothingStands() {
        const Answer done =
            run("archives = 1\nstep = [{kind = 'lock', at_s = 0, for_s = 2, radius = '1 m', place "
                "= 'west'},\n"
                "{kind = 'attack', at_s = 12, radius = '80 km'}]\n[limits]\nlocked_lost_s = 0\n");
        QCOMPARE(done.json["destroyed"].toArray().size(), 12);
        QCOMPARE(done.json["checks"][6]["value"], 0);
        QCOMPARE_GT(done.json["checks"][0]["value"].toDouble(), 0);
    }

    void anotherCoordinatorTakesOverAndALostReplicaIsReplaced() {
        const Answer done = run("step = [{kind = 'leader-loss', at_s = 0, for_s = 20},\n"
                                "{kind = 'replica-loss', at_s = 6}]\n"
                                "[limits]\nfootage_lost_s = 0\ntakeover_s = 0.5\n");
        // No lease runs out so soon.
        VERIFY_CONTAINS(done.json["summary"].toString().toStdString(), "Failed. Time to take over");
        QCOMPARE_LT(done.json["incidents"][0]["takeover_s"].toDouble(99), 20);
        QCOMPARE_GT(done.json["incidents"][1]["replica_s"].toDouble(), 4);
        QCOMPARE(done.json["destroyed"].toArray().size(), 1);
        QCOMPARE(done.json["lost"], QJsonArray());
    }

    void aBadScenarioIsRefusedAtOnce() {
        const Answer refused = run("step = [{kind = 'attack', radius = 'wide'}]\n");
        QCOMPARE(refused.status, 2);
        VERIFY_CONTAINS(refused.errors, "radius");
        QCOMPARE(command({"stress"}).json["scenarios"].toArray().size(), 8);
    }
};

const Registration<StressTest> stressTest("stress");

} // namespace centipede::test

#include "stress_test.moc"
