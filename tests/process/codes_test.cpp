#include "tests/support/command_line.hpp"
#include "tests/support/made_up.hpp"
#include "tests/support/testing.hpp"

namespace centipede::test {

class CodesTest : public QObject {
    Q_OBJECT

    [[nodiscard]] QString at(std::string_view name) const { return (scratch_ / name).c_str(); }

    /// The first `cameras` record, and the other nodes only store.
    [[nodiscard]] QString listOf(std::size_t nodes, std::size_t cameras) const {
        std::string list = "id,lat,lon,role\n";
        for (std::size_t node = 0; const Camera& camera : scatteredFleet(nodes)) {
            list += fmt::format("{},{},{},{}\n", camera.id.text(), camera.position.lat,
                                camera.position.lon, node++ < cameras ? "" : "storage");
        }
        must(replaceFile(scratch_ / "list.csv", list));
        return at("list.csv");
    }

    [[nodiscard]] QJsonValue record(const QString& list, const char* site,
                                    const QStringList& options) const {
        const Answer made = command(
            QStringList{"emulate", list, "--site", at(site), "--video", video_.c_str(), "--once"} +
            options);
        require(made.status == 0, made.errors);
        return made.json;
    }

    static void require(bool holds, const std::string& why) {
        must(holds ? Status() : fail(Fault::Internal, "{}", why));
    }

    [[nodiscard]] bool comesBack(const char* site) const {
        return command({"retrieve", "--site", at(site), "--camera", "c0", "-o", at("out.mp4")})
                       .status == 0 &&
               frameHashes(scratch_ / "out.mp4") == frameHashes(video_);
    }

    Scratch scratch_;
    Path video_ = makeVideo(scratch_ / "in.mp4",
                            "-b:v 2M -minrate 2M -maxrate 2M -bufsize 1M -x264-params nal-hrd=cbr");

private Q_SLOTS:
    void repairingAHolderReadsAtMostThreeFifthsOfWhatReedSolomonDoes() {
        // Every node holds every other camera, so one node stands at many places in the code.
        const QString list = listOf(22, 22);
        std::vector<double> readEach;
        for (const auto& [site, code] : {std::pair{"local", "lrc:12,3,5"}, {"plain", "20,12"}}) {
            const QJsonValue made = record(list, site, {"--code", code, "--circles", "6"});
            QCOMPARE(made["cameras"][0]["code"], code);
            destroyWithHolders(made, 0, 0);
            const Answer repaired = command({"repair", "--site", at(site)});
            QCOMPARE(repaired.status, 0);
            QCOMPARE_GT(repaired.json["bytes_crossed"].toDouble(), 0);
            readEach.push_back(repaired.json["bytes_read"].toDouble());

            destroyWithHolders(made, 0, 5);
            QVERIFY(comesBack(site));
        }
        QCOMPARE_LT(readEach[0], 0.6 * readEach[1]);
    }

    void raisingAPriorityAddsShardsOnAStoppedSite() {
        const QJsonValue made = record(listOf(22, 2), "auto", {"--code", "auto"});
        QCOMPARE(made["cameras"][0]["k"], 8);
        QCOMPARE(
            command({"camera", "set", "--site", at("auto"), "c0", "--priority", "soon"}).status, 2);
        const Answer raised =
            command({"camera", "set", "--site", at("auto"), "c0", "--priority", "critical"});
        VERIFY_CONTAINS(raised.json["text"].toString().toStdString() + raised.errors,
                        "The holders made");
        destroyWithHolders(made, 0, 11);
        QVERIFY(comesBack("auto"));
        const Answer timeline = command({"timeline", "--site", at("auto"), "--camera", "c0"});
        QCOMPARE(timeline.json["spans"][0]["state"], "degraded");
    }

    void theTradeIsShownAndBadCodesAreRefused() {
        const QJsonArray codes = command({"plan", "sample:changsha", "--code", "lrc:4,2,1",
                                          "--slots", "9", "--circles", "4", "--codes"})
                                     .json["codes"]
                                     .toArray();
        QCOMPARE(codes.first()["code"], "lrc:4,2,1");
        QCOMPARE(codes.at(1)["code"], "12,8");
        QCOMPARE(codes.at(1)["repair_traffic"], 8);
        QCOMPARE(codes.last()["code"], "auto");
        QCOMPARE_LT(codes.first()["repair_s"].toDouble(), codes.at(1)["repair_s"].toDouble());
        VERIFY_CONTAINS(command({"plan", "sample:changsha", "--code", "lrc:12,3,5"}).errors,
                        "needs 21 cameras");
        VERIFY_CONTAINS(command({"plan", "sample:changsha", "--circle-link", "A=20"}).errors,
                        "no node is in");
        QCOMPARE(command({"plan", "sample:changsha", "--circles", "3", "--circle-link", "A=fast"})
                     .status,
                 2);
    }

    void theAdaptiveStudyGivesThePapersTable() {
        const QJsonValue study =
            command({"study", "adaptive", "--report", at("adaptive.html")}).json;
        QCOMPARE(study["claims"][0]["source"], "Table 2");
        QCOMPARE_LT(study["figures"]["table_cost_gap"].toDouble(1), 0.01);
        QCOMPARE_LT(study["figures"]["table_rate_gap"].toDouble(1), 0.025);
        QCOMPARE(study["charts"].toArray().size(), 6);
        VERIFY_CONTAINS(must(readFile(scratch_ / "adaptive.html", 16 * mebibyte)), "Figure 15");
    }

    void theArchiveStudySetsEachOrderingAgainstTheBound() {
        const QJsonValue study =
            command({"study", "archive", "--runs", "1", "--report", at("archive.html")}).json;
        const QJsonValue figures = study["figures"];
        QCOMPARE_GE(figures["auto"].toDouble(), 1);
        for (int ordering = 1; ordering <= 11; ++ordering) {
            QCOMPARE_LE(figures["auto"].toDouble(),
                        figures[QString("ordering_%1").arg(ordering)].toDouble());
        }
        QCOMPARE_GT(figures["spread"].toDouble(), 1);
        VERIFY_CONTAINS(must(readFile(scratch_ / "archive.html", 16 * mebibyte)), "BDFH");
    }

    void theClecStudyCountsTheChunksThatMove() {
        const Answer study =
            command({"study", "clec", "--chunk", "0.4", "--crossing-rate", "1000"});
        QCOMPARE(study.status, 0);
        const QJsonValue figures = study.json["figures"];
        QCOMPARE_LT(std::abs(figures["storage_ratio"].toDouble() - 1.17), 0.02);
        QCOMPARE_LT(std::abs(figures["chunks_read"].toDouble() - 4.2), 0.2);
        QCOMPARE_LT(figures["chunks_crossed"].toDouble(9), 1);
    }
};

const Registration<CodesTest> codesTest("codes");

} // namespace centipede::test

#include "codes_test.moc"
