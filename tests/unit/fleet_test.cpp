#include "core/fleet/camera_list.hpp"
#include "core/site/site_config.hpp"
#include "tests/support/testing.hpp"

#include <QStringEncoder>

namespace centipede::test {

namespace {

Result<CameraList> readList(std::string_view text) {
    return parseCsv(text).and_then(camerasFromTable);
}

} // namespace

class FleetTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void readsTheSameListHoweverItWasSaved_data() {
        QTest::addColumn<QByteArray>("bytes");
        const QByteArray plain = "id,lat,lon\nTür,48.5,-11.25\nb,49,12\n";
        QTest::newRow("plain") << plain;
        QTest::newRow("byte-order mark") << "\xef\xbb\xbf" + plain;
        QTest::newRow("UTF-16") << QByteArray(QStringEncoder(
            QStringEncoder::Utf16BE, QStringEncoder::Flag::WriteBom)(QString(plain)));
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
        const CameraList list = must(readList(bytes.toStdString()));
        QVERIFY(list.skipped.empty());
        QVERIFY((list.fleet == Fleet{{.id = CameraId("Tür"), .position = {48.5, -11.25}},
                                     {.id = CameraId("b"), .position = {49, 12}}}));
    }

    void saysWhichRowsItSkippedAndWhy() {
        const CameraList list = must(
            readList("id,lat,lon\na,1,2\nb,,2\n\nc,0,0\nd,91,2\ne,north,2\nf,1,5,2,5\ng,nan,1\n"));
        QCOMPARE(list.fleet.size(), 1U);
        std::string reasons;
        for (const SkippedRow& skipped : list.skipped) {
            reasons += fmt::format("{}: {}. ", skipped.row, skipped.reason);
        }
        for (const char* expected : {"3: the latitude is empty", "5: the position is 0, 0",
                                     "6: the latitude 91 is outside", "7: the latitude \"north\"",
                                     "8: it has 5 cells", "9: the latitude \"nan\""}) {
            VERIFY_CONTAINS(reasons, expected);
        }
    }

    void givesEveryCameraItsOwnId() {
        const CameraList list = must(readList("id,lat,lon\na,1,1\na,1,1\na-2,1,1\n,1,1\n"));
        std::string ids;
        for (const Camera& camera : list.fleet) {
            ids += camera.id.text() + ' ';
        }
        QCOMPARE(ids, "a a-3 a-2 row-5 ");
        QCOMPARE(list.warnings.size(), 1U);
    }

    void namesTheCauseWhenAListIsUnusable() {
        VERIFY_FAILS(readList(""), "it is empty");
        VERIFY_FAILS(readList("id,lat,lon\n"), "no cameras");
        VERIFY_FAILS(readList("a,b\n1,2\n"), "lat and lon");
        VERIFY_FAILS(readList("lat,latitude,lon\n1,2,3\n"), "mean the same");
        VERIFY_FAILS(readList("id,lat,lon\n\"a,1,2\n"), "row 2 is never closed");
        VERIFY_FAILS(readList("id,lat,lon" + std::string(2000, ',')), "more than 1000 columns");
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
