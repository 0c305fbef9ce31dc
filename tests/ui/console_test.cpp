#include "tests/support/videos.hpp"
#include "tests/ui/console_driver.hpp"

namespace centipede::test {

/// What surrounds the story: opening sites, the keyboard, the map's movement, links and saving.
class ConsoleTest : public QObject {
    Q_OBJECT

    Scratch home_;
    std::unique_ptr<ConsoleDriver> console_;

    ui::Workspace& workspace() { return console_->workspace; }
    ui::Session& session() { return *workspace().session(); }

    void openList(std::string_view text) {
        must(replaceFile(home_ / "list.csv", text));
        console_->press(Qt::Key_N, Qt::ControlModifier);
        console_->answerDialog(home_ / "list.csv");
    }

private Q_SLOTS:
    void initTestCase() { console_ = std::make_unique<ConsoleDriver>(home_.path()); }
    void init() { failOnWarnings(); }
    void cleanupTestCase() { console_.reset(); }

    void aFolderThatIsNoSiteSaysSoAndOffersTheSamples() {
        session().openFolder(home_.path().c_str());
        VERIFY_SOON(session().phase() == ui::Session::Phase::Closed);
        QVERIFY(console_->item("startTrouble")
                    .property("detail")
                    .toString()
                    .contains("not a Centipede site"));
        console_->click("openChangsha");
        QVERIFY(console_->waitForFootage(1s));
        QCOMPARE(console_->textOf("recordingCount"), "15 of 15 recording");
        session().openFolder(home_.path().c_str());
        QVERIFY(console_->textOf("notice").contains("not a Centipede site"));
        QVERIFY(session().isRunning());
    }

    void aListInMetresAsksForItsProjection() {
        openList("id,x,y\na,442843,4481180\nb,443843,4481180\n");
        QVERIFY(console_->textOf("importError").contains("EPSG code"));
        console_->click("epsg");
        console_->type("25830");
        console_->press(Qt::Key_Return);
        VERIFY_SOON(workspace().importer()->count() == 2);
        console_->click("cancelImport");
        VERIFY_SOON(console_->find("overviewPanel") != nullptr);
    }

    void aPreviewLetsTheColumnsBeNamedAndShowsEverySkippedRow() {
        openList(
            "id,name,p,q\na,<h1>Gate</h1>,50.0001,8.006\nb,Quay,50.01,8.0001\nc,Yard,50.0001,8.02\n"
            "d,Yard 2,50.0001,8.02\ne,Dock,49.99,8.01\nf,Nowhere,,\n");
        QVERIFY(console_->textOf("importError").contains("could each be the latitude"));
        QVERIFY(!console_->item("emulateImport").isEnabled());
        for (const auto& [picker, steps] : {std::pair{"column2", 3}, {"column3", 4}}) {
            console_->click(picker);
            for (int step = 0; step < steps; ++step) {
                console_->press(Qt::Key_Down);
            }
            console_->press(Qt::Key_Return);
            VERIFY_SOON(!workspace().importer()->property("busy").toBool());
        }
        QCOMPARE(console_->item("importedCount").property("value"), "5");
        QCOMPARE(console_->item("column3").property("displayText"), "q");
        QCOMPARE(console_->item("skippedRows").property("model").toStringList(),
                 QStringList{"Row 7: the latitude is empty"});
        const QPoint dock = console_->pointOf({49.99, 8.01});
        VERIFY_SOON(pixelsLike(console_->window->grabWindow(), dock, 7, QColor(0x87, 0x92, 0xa2)) >
                    10);
        console_->click("emulateImport");
    }

    void theListIsEmulatedAndItsNamesStayText() {
        VERIFY_SOON(session().fleet().size() == 5);
        QVERIFY(console_->waitForFootage(2s));
        console_->press(Qt::Key_F, Qt::ControlModifier);
        console_->type("<h1");
        VERIFY_SOON(console_->item("cameraList").property("count") == 1);
        std::ignore = console_->look();
        console_->press(Qt::Key_Return);
        QCOMPARE(workspace().selection()->camera(), 0);
        QCOMPARE(console_->textOf("cameraName"), "<h1>Gate</h1>");
        QCOMPARE(console_->item("cameraName").property("textFormat").toInt(),
                 static_cast<int>(Qt::PlainText));
    }

    void clickingAgainReachesCamerasOnOneSpot() {
        for (const int expected : {2, 3, 2}) {
            console_->click(console_->pointOfCamera(2));
            QCOMPARE(workspace().selection()->camera(), expected);
        }
        console_->press(Qt::Key_Escape);
        QCOMPARE(workspace().selection()->camera(), -1);
    }

    void theMarkersFollowTheMapAsItMoves() {
        const QPoint before = console_->pointOfCamera(0);
        console_->drag(before + QPoint(60, 60), before + QPoint(140, 30));
        QCOMPARE_LE((console_->pointOfCamera(0) - before - QPoint(80, -30)).manhattanLength(), 2);
        console_->click("zoomIn");
        QCOMPARE_GT(
            pixelsLike(console_->look(), console_->pointOfCamera(0), 3, console_->colours().good),
            40);
        console_->press(Qt::Key_0, Qt::ControlModifier);
        QCOMPARE(console_->pointOfCamera(0), before);
    }

    void cuttingALinkSilencesTheCameraUntilItIsMended() {
        console_->click(console_->pointOfCamera(1));

        console_->click("linkHeading");
        console_->click("linkDelay1");
        VERIFY_SOON(session().view().snapshot.cameras[1].link.delay == 50ms);
        console_->click("linkState1");
        VERIFY_SOON(console_->textOf("cameraStatus") == "Not answering");
        QVERIFY(console_->textOf("verdict").contains("not yet protected"));
        QCOMPARE_GT(pixelsLike(console_->look(), console_->pointOfCamera(1), 3,
                               console_->colours().warning),
                    40);
        VERIFY_SOON(workspace().player()->mode() != ui::Player::Mode::Loading);
        console_->click("linkState0");
        VERIFY_SOON(console_->textOf("cameraStatus") == "Recording");
    }

    void footageCanBePausedEnlargedAndSaved() {
        ui::Player& player = *workspace().player();
        VERIFY_SOON(player.mode() == ui::Player::Mode::Playing);
        console_->click("playButton");
        QCOMPARE(player.mode(), ui::Player::Mode::Paused);
        console_->click("enlargeButton");
        QCOMPARE_GT(console_->item("largeVideo").width(), 700);
        console_->press(Qt::Key_Escape);
        QVERIFY(!console_->find("largeVideo"));

        console_->press(Qt::Key_S, Qt::ControlModifier);
        console_->answerDialog(home_ / "saved");
        VERIFY_SOON(console_->textOf("notice").startsWith("Saved"));
        QCOMPARE_GT(frameHashes(home_ / "saved.mp4").size(), 24);
    }

    void aDrillNeedsOnlyTheKeyboardAndOutlivesClosingTheSite() {
        ui::Drill& drill = *workspace().drill();
        console_->press(Qt::Key_D, Qt::ControlModifier);
        QVERIFY(drill.isPlaced());
        console_->item("radiusSlider").forceActiveFocus();
        for (int presses = 0; presses < 200 && drill.wouldDestroy() == 0; ++presses) {
            console_->press(Qt::Key_Right);
        }
        console_->press(Qt::Key_R, Qt::ControlModifier);
        VERIFY_SOON(drill.recovered() > 0);
        const int recovered = drill.recovered();

        console_->press(Qt::Key_W, Qt::ControlModifier);
        QCOMPARE(session().recentFolders().size(), 1);
        console_->press(Qt::Key_O, Qt::ControlModifier);
        console_->answerDialog(Path(session().recentFolders().front().toStdString()) / "keys");
        VERIFY_SOON(drill.recovered() == recovered);
        console_->click(console_->pointOfCamera(0));
        QCOMPARE(console_->textOf("cameraStatus"), "Destroyed, footage recovered");
        console_->press(Qt::Key_R, Qt::ControlModifier | Qt::ShiftModifier);
        QVERIFY(console_->waitForFootage(1s));
    }

    void theLightThemeReachesTheMapAndIsRemembered() {
        console_->click("themeButton");
        const QColor land = console_->colours().land;
        QCOMPARE_GT(land.lightness(), 200);
        QCOMPARE_GT(pixelsLike(console_->look(), console_->middleOf("siteMap"), 50, land), 5000);
        console_.reset();
        console_ = std::make_unique<ConsoleDriver>(home_.path());
        session().openSample("changsha");
        QCOMPARE(console_->colours().land, land);
    }

    void theWeakestSpotIsJustEnoughToLoseFootage() {
        QVERIFY(console_->waitForFootage(2s));
        ui::Drill& drill = *workspace().drill();
        console_->click("drillTask");
        console_->click("findWeakest");
        QCOMPARE_GE(drill.wouldLose(), 1);
        QCOMPARE_LE(drill.radius() - session().plan().safeRadiusM(), 1);
        drill.resize(drill.radius() - 2);
        QCOMPARE(drill.wouldLose(), 0);
    }

    void twoDiscsWithAFalloffStrikeAsTheSeedDrawsThem() {
        ui::Drill& drill = *workspace().drill();
        std::vector<Disc> discs{{maps::toGeoPoint(drill.centre()), drill.radius(), drill.radius()}};
        console_->click("falloff2");
        console_->click("addDisc");
        console_->click(console_->pointOfCamera(0));
        discs.push_back({maps::toGeoPoint(drill.centre()), drill.radius(), drill.radius()});
        console_->click("seed");
        console_->press(Qt::Key_End);
        console_->type("7");
        const std::vector<double> chances = chancesDestroyed(session().fleet(), discs);
        // The console measures by chords, which agree with geodesics to about eleven digits.
        QCOMPARE_LT(
            std::abs(drill.wouldDestroy() - std::accumulate(chances.begin(), chances.end(), 0.0)),
            1e-9);
        console_->click("runButton");
        VERIFY_SOON(drill.destroyed() > 0 && !drill.isBusy());
        const std::vector<bool> drawn = drawDestroyed(chances, 17);
        QVERIFY(drawn != camerasInside(session().fleet(), discs));
        QCOMPARE(session().view().gone, drawn);
        const std::vector<bool> doomed = footageLost(session().plan().schedule, drawn);
        for (std::size_t camera = 0; camera < doomed.size(); ++camera) {
            const Recovery* found = drill.recoveryOf(camera);
            QVERIFY2(found == nullptr || found->recovered || doomed[camera],
                     found != nullptr ? found->reason.c_str() : "");
        }
        QCOMPARE(drill.lost(), std::ranges::count(doomed, true));
        QVERIFY(console_->textOf("prediction").contains("seed 17"));
        console_->click("restoreButton");
    }

    void startingASampleAfreshErasesItsFootage() {
        QVERIFY(console_->waitForFootage(1s));
        const PublicKey before = session().access().key.publicKey();
        session().restartSample();
        QVERIFY(console_->waitForFootage(1s));
        QVERIFY(session().access().key.publicKey() != before);
    }
};

const Registration<ConsoleTest> consoleTest("console");

} // namespace centipede::test

#include "console_test.moc"
