#include "tests/support/command_line.hpp"
#include "tests/support/testing.hpp"

namespace centipede::test {

class RepairTest : public QObject {
    Q_OBJECT

    QJsonValue record(const char* name) {
        site_ = (scratch_ / name).c_str();
        return command({"emulate", "sample:changsha", "--code", "5,3", "--strategy", "spread",
                        "--site", site_, "--video", video_.c_str(), "--once"})
            .json;
    }

    Answer retrieve(const QJsonValue& camera) const {
        return command({"retrieve", "--site", site_, "--camera", camera["id"].toString(), "-o",
                        (scratch_ / "out.mp4").c_str()});
    }

    static Path storeOf(const QJsonValue& site, const QJsonValue& id) {
        for (const QJsonValue each : site["cameras"].toArray()) {
            if (each["id"] == id) {
                return each["store"].toString().toStdString();
            }
        }
        return {};
    }

    Scratch scratch_;
    Path video_ = makeVideo(scratch_ / "in.mp4");
    QString site_;

private Q_SLOTS:
    void aStoppedSiteIsRepairedAndThenSurvivesMore() {
        const QJsonValue site = record("site");
        const QJsonValue camera = site["cameras"][0];
        QCOMPARE(command({"repair", "--site", site_}).json["rebuilt_shards"], 0);
        destroyWithHolders(site, 0, 1);
        const Answer repaired = command({"repair", "--site", site_});
        QCOMPARE(repaired.status, 0);
        QCOMPARE_GT(repaired.json["rebuilt_shards"].toInt(), 0);
        QCOMPARE_GT(repaired.json["bytes_read"].toDouble(),
                    repaired.json["bytes_written"].toDouble());
        destroyWithHolders(site, 0, 3);
        QCOMPARE(retrieve(camera).status, 0);
        QCOMPARE(frameHashes(scratch_ / "out.mp4"), frameHashes(video_));
    }

    void damageIsRewrittenAndALossIsListed() {
        const QJsonValue site = record("damaged");
        const Path log = storeOf(site, site["cameras"][1]["holders"][0]) / "held-00000001.log";
        std::string bytes = must(readFile(log, 64 * mebibyte));
        bytes[bytes.size() / 2] ^= '\1';
        must(replaceFile(log, bytes));
        QCOMPARE(command({"repair", "--site", site_}).json["rebuilt_shards"], 1);

        destroyWithHolders(site, 0, 3);
        std::filesystem::remove(site["catalog"].toString().toStdString());
        const Answer repaired = command({"repair", "--site", site_});
        QCOMPARE(repaired.status, 3);
        QCOMPARE(repaired.json["lost"][0]["camera"], site["cameras"][0]["id"]);
        QCOMPARE_GT(repaired.json["rebuilt_shards"].toInt(), 0);
    }
};

const Registration<RepairTest> repairTest("repair");

} // namespace centipede::test

#include "repair_test.moc"
