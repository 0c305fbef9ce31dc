#include "core/base/address.hpp"
#include "core/fleet/camera_list.hpp"
#include "core/fleet/details.hpp"
#include "core/report/data_files.hpp"
#include "core/site/plan_file.hpp"
#include "maps/gis/base_map_file.hpp"
#include "tests/support/made_up.hpp"
#include "tests/support/testing.hpp"

namespace centipede::test {

class PlanFileTest : public QObject {
    Q_OBJECT

    Scratch scratch_;

    static SiteConfig fullPlan() {
        SiteConfig config{.name = "Größe",
                          .fleet = scatteredFleet(9),
                          .plan = {.code = Code{4, 2},
                                   .keepDays = 1.5,
                                   .maxDelayMs = 900,
                                   .assumed = {64e9, 1e6, 5e7}}};
        config.fleet[0].name = "=HYPERLINK(\"x\"), 東門";
        config.fleet[1].id = CameraId("-2+3 north gate");
        config.fleet[2].linkBitsPerSecond = 12.5e6;
        config.fleet[2].batterySeconds = 5400;
        config.fleet[2].priority = Priority::Critical;
        config.fleet[3].stream = "rtsp://admin:p@ss#1@10.0.0.5/main";
        config.fleet[4].storageOnly = true;
        config.schedule = must(planOf(config)).schedule;
        must(saveDrill(config, {"Flood", {{{48.01, 11.02}, 800, 1200}, {{48, 11}, 50}}, 77}));
        return config;
    }

private Q_SLOTS:
    void theOptionalColumnsAreRead() {
        const CameraList list = must(camerasFromCsv(
            "Stream address,id,lat,lon,Link speed (Mbit/s),Priority,Battery (min),Storage,role\n"
            "rtsp://u:secret@h/1,a,48.1,11,50,High,90,1 TB,camera\n"
            "ftp://u:secret@h/2,b,48.2,11,2 MB/s,2,2 days,,storage\n"));
        const Camera& a = list.fleet[0];
        QCOMPARE(a.name, "");
        QCOMPARE(a.stream, "rtsp://u:secret@h/1");
        QCOMPARE(a.linkBitsPerSecond, 50e6);
        QCOMPARE(a.priority, Priority::Important);
        QCOMPARE(a.batterySeconds, 5400);
        QCOMPARE(list.fleet[1].linkBitsPerSecond, 16e6);
        QCOMPARE(list.fleet[1].batterySeconds, 2 * 86'400);
        QVERIFY(!a.storageOnly && list.fleet[1].storageOnly);
        QCOMPARE(list.warnings.size(), 2U);
        VERIFY_CONTAINS(list.warnings[0], "priority \"2\" in row 3 is unclear");
        VERIFY_CONTAINS(list.warnings[1], "ftp://u:***@h/2");
    }

    void passwordsAreMaskedWhereverTheyStand() {
        QCOMPARE(withoutSecrets("rtsp://admin:p@ss/#%@10.0.0.5:554/main"),
                 "rtsp://admin:***@10.0.0.5:554/main");
        QCOMPARE(withoutSecrets("http://h/v?user=a&PWD=b:c&ch=1"),
                 "http://h/v?user=a&PWD=***&ch=1");
        QCOMPARE(withoutSecrets("http://h/v?user=a&password=P@ss"),
                 "http://h/v?user=a&password=***");
        QCOMPARE(withoutSecrets("http://h/v?loginuse=a&loginpas=b"),
                 "http://h/v?loginuse=a&loginpas=***");
        const auto broken = parseSiteConfig("[\"rtsp://a:hunter2@h");
        VERIFY_FAILS(broken, "cut short or damaged");
        QVERIFY(!broken.error().message.contains("hunter2"));
        QCOMPARE(withoutSecrets("rtsp://token@h:554/a"), "rtsp://***@h:554/a");
        QCOMPARE(withoutSecrets("rtsp://h:554/a"), "rtsp://h:554/a");
    }

    void aPlanComesBackWhole() {
        const SiteConfig config = fullPlan();
        must(writePlanFile(scratch_ / "any name", config));
        QVERIFY(isPlanFile(scratch_ / "any name"));
        const SiteConfig read = must(readPlanFile(scratch_ / "any name"));
        QVERIFY(read == config);
        QVERIFY(must(planOf(read)).schedule == config.schedule);
    }

    void aPlanEditedByHandIsMendedOrRefused() {
        SiteConfig config = fullPlan();
        config.schedule[0].holders = {0, 0, 1, 1};
        config.video = "/etc/passwd";
        const std::string text = must(formatSiteConfig(config));
        const Path file = scratch_ / "edited.centipede";
        must(replaceFile(file, text));
        QVERIFY(must(readPlanFile(file)).video.empty());
        const std::vector<std::size_t> holders =
            must(planOf(must(readPlanFile(file)))).schedule[0].holders;
        QCOMPARE(std::set(holders.begin(), holders.end()).size(), 4U);
        QVERIFY(!std::ranges::contains(holders, 0U));

        for (const auto& [from, to, complaint] :
             {std::tuple{"\"k\": 2", "\"k\": 9", "impossible code 4,9"},
              {"\"radius_m\": 50", "\"radius_m\": -5", "the drill \"Flood\""},
              {"\"battery_s\": 5", "\"battery_s\": -5", "impossible"},
              {"\"version\": 1", "\"version\": 7", "format version 7"},
              {"]\n}", "", "not a usable plan"}}) {
            must(replaceFile(file, QString(text.c_str()).replace(from, to).toStdString()));
            VERIFY_FAILS(readPlanFile(file), complaint);
        }
    }

    void theCsvHasNoFormulaOrPasswordAndImportsAgain() {
        SiteConfig config = fullPlan();
        const std::string csv = report::toCsv(
            {.fleet = config.fleet, .plan = std::make_shared<Plan>(must(planOf(config)))});
        QVERIFY(!csv.contains("p@ss"));
        for (const Row& row : must(parseCsv(csv.substr(3)))) {
            QVERIFY(std::ranges::none_of(row.cells, [](const std::string& cell) {
                return !cell.empty() && std::string_view("=+-@").contains(cell.front());
            }));
        }
        Fleet back = must(camerasFromCsv(csv.substr(3))).fleet;
        QVERIFY(must(makePlan(back, {.code = Code{4, 2}, .strategy = Strategy::Given})).schedule ==
                config.schedule);
        config.fleet[3].stream.clear();
        for (Camera& camera : back) {
            camera.givenHolders.clear();
        }
        QVERIFY(back == config.fleet);
    }

    void aBaseMapsFeaturesAreJudgedByTheirAttributes() {
        const auto read = [&](const std::string& features) {
            must(replaceFile(scratch_ / "map.json",
                             R"({"type":"FeatureCollection","features":[)" + features + "]}"));
            return gis::readBaseMap(scratch_ / "map.json");
        };
        const auto feature = [](const char* properties, const char* type, const char* coordinates) {
            return fmt::format(
                R"({{"type":"Feature","properties":{{{}}},"geometry":{{"type":"{}","coordinates":{}}}}})",
                properties, type, coordinates);
        };
        const BaseMap map = must(read(
            feature(R"("highway":"primary","name":"High St")", "MultiLineString",
                    "[[[11,48],[11.1,48]]]") +
            ',' +
            feature(R"("natural":"water")", "Polygon", "[[[11,48],[11,49],[12,48],[11,48]]]")));
        QCOMPARE(map.size(), 2U);
        QCOMPARE(map[0].kind, MapFeature::Kind::Water);
        QCOMPARE(map[1].kind, MapFeature::Kind::MainRoad);
        QCOMPARE(map[1].name, "High St");
        QCOMPARE(map[1].points.back(), (GeoPoint{48, 11.1}));
        VERIFY_FAILS(read(feature("", "Point", "[11,48]")), "no lines or areas");
        VERIFY_FAILS(read(feature("", "LineString", "[[442843,4481180],[442943,4481180]]")),
                     "not degrees");
    }
};

const Registration<PlanFileTest> planFileTest("plan_file");

} // namespace centipede::test

#include "plan_file_test.moc"
