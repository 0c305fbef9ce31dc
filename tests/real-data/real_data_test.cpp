#include "tests/support/command_line.hpp"
#include "tests/support/testing.hpp"

namespace centipede::test {

class RealDataTest : public QObject {
    Q_OBJECT

    static QString data(const char* name) {
        return qEnvironmentVariable("CENTIPEDE_DATA") + '/' + name;
    }

private Q_SLOTS:
    void initTestCase() {
        if (!QFile::exists(data("SOURCES.tsv"))) {
            QSKIP("the folder of real data is absent");
        }
    }

    void theBoundsOfRealCitiesMatchAnIndependentCalculation() {
        QCOMPARE(qRound(command({"plan", data("chicago-redlight.csv")}).json["bound_m"].toDouble()),
                 5966);
        QCOMPARE(qRound(command({"plan", data("trafford-cctv.csv")}).json["bound_m"].toDouble()),
                 2937);
    }

    void spreadReachesItsShareOfTheBound() {
        for (const auto& [file, share] :
             {std::pair{"chicago-redlight.csv", 0.94}, {"trafford-cctv.csv", 0.85}}) {
            const QJsonValue plan = command({"plan", data(file)}).json;
            QCOMPARE_GE(plan["safe_radius_m"].toDouble(), share * plan["bound_m"].toDouble());
        }
    }

    void realFootageSurvivesWithItsSound() {
        const Scratch scratch;
        const QString site = (scratch / "site").c_str();
        const Answer made = command({"emulate", data("changsha.csv"), "--strategy", "given",
                                     "--site", site, "--video", data("video-cars.mp4"), "--once"});
        QCOMPARE(made.status, 0);
        destroyWithHolders(made.json, 0, 2);
        QCOMPARE(command({"retrieve", "--site", site, "--camera", "A", "-o",
                          (scratch / "a.mp4").c_str()})
                     .status,
                 0);
        for (const char* track : {"v", "a"}) {
            QCOMPARE(frameHashes(scratch / "a.mp4", track),
                     frameHashes(data("video-cars.mp4").toStdString(), track));
        }
    }
};

const Registration<RealDataTest> realDataTest("real_data");

} // namespace centipede::test

#include "real_data_test.moc"
