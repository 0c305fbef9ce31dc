#include "tests/support/command_line.hpp"
#include "tests/support/testing.hpp"

#include <QImage>
#include <QProcess>

namespace centipede::test {

class CommandLineTest : public QObject {
    Q_OBJECT

    Scratch scratch_;
    QString fleet_ = at("fleet.csv");
    QString video_ = at("video.mp4");

    QString at(const char* name) const { return (scratch_ / name).c_str(); }

private Q_SLOTS:
    void initTestCase() {
        makeVideo(video_.toStdString());
        must(replaceFile(fleet_.toStdString(),
                         "id,lat,lon\n../up,50,8\n北门,50.01,8\n$(x) y,50,8.02\n"
                         "d,50.02,8.03\ne,49.99,8.01\nf,50.01,7.98\nbad,,\n"));
    }

    void importGivesTheFieldsThatScriptsRelyOn() {
        const Answer list = command({"import", fleet_, "--lat-column", "lon", "--lon-column", "2"});
        QCOMPARE(list.status, 0);
        QCOMPARE(list.json["cameras"][1], (QJsonObject{{"id", "北门"},
                                                       {"name", ""},
                                                       {"lat", 8},
                                                       {"lon", 50.01},
                                                       {"priority", "routine"}}));
        QCOMPARE(list.json["skipped"],
                 (QJsonArray{QJsonObject{{"row", 8}, {"reason", "the latitude is empty"}}}));
        QCOMPARE(list.json["warnings"], QJsonArray());
    }

    void planGivesTheFieldsThatScriptsRelyOn() {
        const Answer plan = command(
            {"plan", fleet_, "--code", "4,2", "--slots", "5", "--strategy", "gec", "--seed", "3"});
        QCOMPARE(plan.status, 0);
        VERIFY_CONTAINS(plan.errors, "skipped row 8");
        QCOMPARE(plan.json["cameras"].toArray().size(), 6);
        const QJsonValue camera = plan.json["cameras"][1];
        QCOMPARE(camera["id"], "北门");
        QCOMPARE(camera["lat"], 50.01);
        QCOMPARE(camera["lon"], 8);
        QCOMPARE(camera["n"], 4);
        QCOMPARE(camera["k"], 2);
        QCOMPARE(camera["holders"].toArray().size(), 4);
        QCOMPARE_GT(plan.json["safe_radius_m"].toDouble(), 100);
        QCOMPARE_GE(camera["safe_radius_m"].toDouble(), plan.json["safe_radius_m"].toDouble());
        QCOMPARE_GE(plan.json["bound_m"].toDouble(), plan.json["safe_radius_m"].toDouble());
    }

    void drillGivesTheFieldsThatScriptsRelyOn() {
        const Answer two = command({"drill", "--at", "50,8", "--radius", "1200", "--at", "-50,-8",
                                    "--radius", "1", fleet_, "--falloff", "1000"});
        QCOMPARE(two.status, 0);
        QCOMPARE(two.json["cameras"][0]["p_destroyed"], 1);
        // 0.01 degrees north is 1,112.3 m here.
        QCOMPARE_LT(std::abs(two.json["cameras"][1]["p_destroyed"].toDouble() - std::exp(-1.1123)),
                    1e-4);
        QCOMPARE(two.json["expected_lost"], 0);
        const Answer all = command({"drill", fleet_, "--at", "50,8", "--radius", "9000"});
        QCOMPARE(all.json["expected_destroyed"], 6);
        QCOMPARE(all.json["expected_lost"], 6);
        QCOMPARE(all.json["cameras"][5]["p_lost"], 1);
        QCOMPARE(command({"drill", fleet_, "--at", "95,8", "--radius", "1"}).status, 2);
    }

    void recordsDestroysAndRetrieves() {
        const Answer site =
            command({"emulate", fleet_, "--site", at("site"), "--video", video_, "--once"});
        QCOMPARE(site.status, 0);
        QVERIFY(QFile::exists(site.json["catalog"].toString()));
        QCOMPARE(site.json["cameras"][0]["holders"],
                 command({"plan", fleet_}).json["cameras"][0]["holders"]);
        QVERIFY(site.json["cameras"][0]["store"].toString().endsWith("/site/nodes/0001----up"));

        destroyWithHolders(site.json, 0, 2);
        const QStringList retrieve{"retrieve", "--site", at("site"), "--camera", "../up", "-o"};
        const Answer got = command(retrieve + QStringList{at("out.mp4")});
        QCOMPARE(got.status, 0);
        QCOMPARE(got.json["files"], QJsonArray{at("out.mp4")});
        QCOMPARE(got.json["gaps"], QJsonArray());
        QCOMPARE(got.json["bad_shards"], 0);
        QCOMPARE(frameHashes(scratch_ / "out.mp4"), frameHashes(scratch_ / "video.mp4"));

        const Answer partial =
            command(retrieve + QStringList{at("more.mp4"), "--from", "2020-01-01T00:00Z"});
        QCOMPARE(partial.status, 3);
        QCOMPARE(partial.json["gaps"][0]["to"], got.json["first_frame"]);

        VERIFY_CONTAINS(command(retrieve + QStringList{at("site/nodes/../site.json")}).errors,
                        "a part of the site itself");

        destroyWithHolders(site.json, 0, 3);
        const Answer lost = command(retrieve + QStringList{at("lost.mp4")});
        QCOMPARE(lost.status, 1);
        QCOMPARE(lost.json["files"], QJsonArray());
        QCOMPARE(lost.json["gaps"][0]["from"], got.json["first_frame"]);
        VERIFY_CONTAINS(lost.errors, got.json["first_frame"].toString().toStdString());
        QVERIFY(!QFile::exists(at("lost.mp4")));
    }

    void aRunningSiteCanBeReadAndStopsCleanlyOnASignal() {
        QProcess site;
        site.start(CENTIPEDE_PROGRAM, {"emulate", fleet_, "--site", at("live"), "--video", video_});
        QVERIFY(site.waitForReadyRead(static_cast<int>(patience.count())));
        const auto retrieve = [&] {
            return command({"retrieve", "--site", at("live"), "--camera", "d", "-o", at("d.mp4")});
        };
        VERIFY_SOON(retrieve().json["frames"].toInt() >= 25);
        VERIFY_CONTAINS(command({"emulate", "--site", at("live")}).errors,
                        "open in another program");
        site.terminate();
        QVERIFY(site.waitForFinished(static_cast<int>(patience.count())));
        QCOMPARE(site.exitStatus(), QProcess::NormalExit);
        QCOMPARE(site.exitCode(), 0);
        QCOMPARE(retrieve().status, 0);

        VERIFY_CONTAINS(command({"emulate", fleet_, "--site", at("live"), "--code", "3,2"}).errors,
                        "different plan");
        QCOMPARE(command({"emulate", "--site", at("live"), "--for", "1.5"}).status, 0);
        QCOMPARE(retrieve().json["files"].toArray().size(), 2);
    }

    void wrongInputIsStatusTwoWithItsCause_data() {
        QTest::addColumn<QStringList>("arguments");
        QTest::addColumn<QString>("cause");
        const QStringList emulate{"emulate", fleet_, "--site", at("never")};
        QTest::newRow("nothing") << QStringList() << "name a command";
        QTest::newRow("flag") << QStringList{"plan", fleet_, "--fast"} << "--fast";
        QTest::newRow("no file") << QStringList{"plan", at("none.csv")} << "No such file";
        QTest::newRow("not a list") << QStringList{"plan", video_} << "not a usable camera list";
        QTest::newRow("code") << QStringList{"plan", fleet_, "--code", "3,5"} << "K must be";
        QTest::newRow("slots") << QStringList{"plan", fleet_, "--slots", "-1"} << "--slots";
        QTest::newRow("strategy") << QStringList{"plan", fleet_, "--strategy", "x"}
                                  << "Choose from";
        QTest::newRow("not a video")
            << emulate + QStringList{"--video", fleet_} << "not a readable";
        QTest::newRow("part") << emulate + QStringList{"--part", "1"} << "from 50 to";
        QTest::newRow("rate") << emulate + QStringList{"--link-rate", "nan"} << "not a number";
        QTest::newRow("no site") << QStringList{"retrieve", "--site", at("never"), "--camera",
                                                "d",        "-o",     "x"}
                                 << "not a Centipede site";
    }

    void wrongInputIsStatusTwoWithItsCause() {
        QFETCH(const QStringList, arguments);
        QFETCH(const QString, cause);
        const Answer answer = command(arguments);
        QCOMPARE(answer.status, 2);
        VERIFY_CONTAINS(answer.errors, cause.toStdString());
        VERIFY_CONTAINS(answer.json["error"].toString().toStdString(), cause.toStdString());
        QVERIFY(!QFile::exists(at("never")));
    }

    void withNoDisplayTheConsoleRunsItsDrillUnattended() {
        const Outcome outcome =
            runProgram("env", {"-u", "DISPLAY", "-u", "WAYLAND_DISPLAY", "-u", "QT_QPA_PLATFORM",
                               "XDG_DATA_HOME=" + at("data"), CENTIPEDE_PROGRAM, "console"});
        QVERIFY2(outcome.status == 0, outcome.errors);
        QVERIFY2(!outcome.errors.contains("qml"), outcome.errors);
        const QString video = at("data/centipede/drill/recovered.mp4");
        const QString picture = at("data/centipede/drill/console.png");
        for (const QString& words : QStringList{"There is no display", "lost the footage of",
                                                "Restored", video, picture}) {
            VERIFY_CONTAINS(outcome.output.toStdString(), words.toStdString());
        }
        QCOMPARE_GE(frameHashes(video.toStdString()).size(), 50);
        // The software back end skips what it cannot draw, so look for the map's water, the
        // recording cameras, the placement lines and the attack's rim.
        const QImage image =
            QImage(picture).copy(100, 100, 900, 650).convertToFormat(QImage::Format_RGB32);
        const std::span pixels(reinterpret_cast<const QRgb*>(image.constBits()),
                               std::size_t{900} * 650);
        for (const QRgb colour : {0xff12304aU, 0xff3ecf8eU, 0xff5b9dffU, 0xfff5a93bU}) {
            QCOMPARE_GT(std::ranges::count(pixels, colour), 300);
        }
    }
};

const Registration<CommandLineTest> commandLineTest("command_line");

} // namespace centipede::test

#include "command_line_test.moc"
