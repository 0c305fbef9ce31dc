#include "core/fleet/camera_list.hpp"
#include "core/site/site_config.hpp"
#include "tests/support/testing.hpp"

namespace centipede::test {

class FleetTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void readsTheSameListHoweverItWasSaved_data() {
        QTest::addColumn<QByteArray>("bytes");
        const QByteArray plain = "id,lat,lon\nTür,48.5,-11.25\nb,49,12\n";
        QTest::newRow("plain") << plain;
        QTest::newRow("WKT") << QByteArray(
            "Camera ID,ID,Location\nTür,1,POINT (-11.25 48.5)\nb,2,POINT Z (12 49 5)");
        QTest::newRow("full width") << QByteArray("id,lat,lon\nTür,４８．５,－１１.25\nb,49,12");
        QTest::newRow("one cell") << QByteArray(
            "id,where\nTür,\"(48.5, -11.25)\"\nb,\"49.0, 12.0\"");
        QTest::newRow("one cell, longitude first")
            << QByteArray("id;lon/lat\nTür;-11.25,48.5\nb;[12, 49]");
        QTest::newRow("degrees and minutes")
            << QByteArray("id,a,b\nTür,11°15'W,48°30′00″N\nb,12.0E,N 49° 0.0'");
        QTest::newRow("decoys") << QByteArray(
            "id;Latitud inicio;X (WGS84);Y (WGS84);Longitud;Latitud\n"
            "Tür;1.5;442843.5;4481180.5;-11.25;48.5\nb;;442843.5;4481180.5;12;49");
        QTest::newRow("longitude first")
            << QByteArray("LON, Latitude ,ID\r\n-11.25,48.5,Tür\r\n12,49,b");
        QTest::newRow("decimal commas") << QByteArray("id;lat;lon\nTür;48,5;-11,25\nb;49;12\n");
        QTest::newRow("title and blanks")
            << QByteArray("Cameras, 2026\n\nid\tlat\tlon\n\t\t\nTür\t48.5\t-11.25\nb\t49\t12\n");
        QTest::newRow("quotes") << QByteArray(
            "id,note,lat,lon\n\"Tür\",\"a,\"\"b\"\"\nc\",48.5,-11.25\nb,,49,12\n");
    }

    void readsTheSameListHoweverItWasSaved() {
        QFETCH(const QByteArray, bytes);
        const CameraList list = must(camerasFromCsv(bytes.toStdString()));
        QVERIFY(list.skipped.empty());
        QVERIFY((list.fleet == Fleet{{.id = CameraId("Tür"), .position = {48.5, -11.25}},
                                     {.id = CameraId("b"), .position = {49, 12}}}));
    }

    void saysWhichRowsItSkippedAndWhy() {
        const CameraList list = must(camerasFromCsv(
            "id,lat,lon\na,1,2\nb,,2\n\nc,0,0\nd,91,2\ne,north,2\nf,1,5,2,5\ng,nan,1\n"));
        QCOMPARE(list.fleet.size(), 1U);
        std::string reasons;
        for (const SkippedRow& skipped : list.skipped) {
            reasons += fmt::format("{}: {}. ", skipped.row, skipped.reason);
        }
        for (const char* expected :
             {"3: the latitude is empty", "5: the position is 0, 0",
              "6: the latitude 91 is outside", "7: \"north\" is not a latitude",
              "8: it has 5 cells", "9: \"nan\" is not a latitude"}) {
            VERIFY_CONTAINS(reasons, expected);
        }
    }

    void givesEveryCameraItsOwnId() {
        const CameraList list = must(camerasFromCsv("id,lat,lon\na,1,1\na,1,1\na-2,1,1\n,1,1\n"));
        std::string ids;
        for (const Camera& camera : list.fleet) {
            ids += camera.id.text() + ' ';
        }
        // The derived one does not depend on its row.
        QCOMPARE(ids,
                 "a a-3 a-2 " + must(camerasFromCsv("lat,lon\n1,1\n")).fleet[0].id.text() + ' ');
        QCOMPARE(list.warnings.size(), 1U);
    }

    void saysWhatItHadToJudge() {
        const auto warning = [](std::string_view text) {
            return must(camerasFromCsv(text)).warnings.at(0);
        };
        VERIFY_CONTAINS(warning("lat,latitude,lon\n1,2,3\n"), "would also do");
        VERIFY_CONTAINS(warning("lat,lon\n121.5,25.1\n"), "were swapped");
        VERIFY_CONTAINS(warning("121.5,25.1\n"), "\"column 2\" is the latitude");
        std::string town = "id,lat,lon\nfar,52,8\n";
        for (int i = 0; i < 20; ++i) {
            town += fmt::format("{},50.00{},8\n", i, i);
        }
        VERIFY_CONTAINS(warning(town), "\"far\" is 222");
    }

    void readsStorageAndBitrateWithTheirUnits() {
        const CameraList list = must(camerasFromCsv(
            "lat;lon;Storage;Bitrate (kbit/s)\n1;1;64;2000\n1;2;1,5 TB;4 Mbps\n1;3;2 GiB;4,000\n"));
        QCOMPARE(list.fleet[0].storageBytes, 64e9);
        QCOMPARE(list.fleet[0].bitsPerSecond, 2e6);
        QCOMPARE(list.fleet[1].storageBytes, 1.5e12);
        QCOMPARE(list.fleet[1].bitsPerSecond, 4e6);
        QCOMPARE(list.fleet[2].storageBytes, 2.0 * 1024 * 1024 * 1024);
        QVERIFY(!list.fleet[2].bitsPerSecond);
        VERIFY_CONTAINS(list.warnings.at(0), "\"4,000\" in row 4 is unclear");
    }

    void namesTheCauseWhenAListIsUnusable() {
        VERIFY_FAILS(camerasFromCsv(""), "it is empty");
        VERIFY_FAILS(camerasFromCsv("id,lat,lon\n"), "no cameras");
        VERIFY_FAILS(camerasFromCsv("a,b\n1,2\n"), "lat and lon");

        VERIFY_FAILS(camerasFromCsv("id,lat,lon\n\"a,1,2\n"), "row 2 is never closed");
        VERIFY_FAILS(camerasFromCsv("id,lat,lon" + std::string(2000, ',')),
                     "more than 1000 columns");
    }

    void aSiteFileKeepsEverything() {
        const SiteConfig config{
            .name = "Port \"A\"",
            .sample = "town",
            .fleet = {{CameraId("../北"), "<b>", {1.0 / 3, -2}, 5e9, 2e6, {CameraId("x")}}},
            .plan = {Code{7, 4}, 9, Strategy::KMeans, 1ULL << 63U},
            .partLength = 200ms,
            .keepFor = 3h,
            .video = "/a b.mp4"};
        std::string text = must(formatSiteConfig(config));
        QVERIFY(must(parseSiteConfig(text)) == config);
        VERIFY_FAILS(parseSiteConfig(text.replace(text.find(": 1,"), 4, ": 99,")),
                     "format version 99");
        QVERIFY(!parseSiteConfig(std::string(100'000, '[')));
    }
};

const Registration<FleetTest> fleetTest("fleet");

} // namespace centipede::test

#include "fleet_test.moc"
