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

    void everyCameraListImportsWithNoOptions() {
        QFile sources(data("SOURCES.tsv"));
        QVERIFY(sources.open(QIODevice::ReadOnly));
        int checked = 0;
        for (const QByteArray& line : sources.readAll().split('\n')) {
            const QList<QByteArray> facts = line.split('\t');
            if (facts.size() < 14 || facts[9].toInt() == 0 || facts[0].contains("streets")) {
                continue;
            }
            const QJsonValue list = command({"import", data(facts[0])}).json;
            QCOMPARE(list["cameras"].toArray().size(), facts[9].toInt());
            QCOMPARE(list["skipped"].toArray().size(), facts[8].toInt() - facts[9].toInt());
            std::vector<double> lats;
            std::vector<double> lons;
            for (const QJsonValue camera : list["cameras"].toArray()) {
                lats.push_back(camera["lat"].toDouble());
                lons.push_back(camera["lon"].toDouble());
            }
            const std::array bounds{std::ranges::min(lats), std::ranges::max(lats),
                                    std::ranges::min(lons), std::ranges::max(lons)};
            for (qsizetype i = 0; i < 4; ++i) {
                QVERIFY2(std::abs(bounds.at(static_cast<std::size_t>(i)) -
                                  facts[10 + i].toDouble()) < 1e-6,
                         facts[0]);
            }
            ++checked;
        }
        QCOMPARE(checked, 11);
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

    void aRealStreetMapGoesUnderARealReport() {
        const Scratch scratch;
        const QString report = (scratch / "report.html").c_str();
        QStringList arguments{"plan", data("dc-cctv.geojson"), "--strategy", "gec", "--report",
                              report};
        QCOMPARE(command(arguments + QStringList{"--base-map", data("dc-streets.geojson")}).status,
                 0);
        VERIFY_CONTAINS(must(readFile(report.toStdString(), 100 * mebibyte)),
                        "Plan by the Spread strategy");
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
