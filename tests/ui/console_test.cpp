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
        session().openUrl(QUrl::fromLocalFile((home_ / "list.csv").c_str()));
    }

private Q_SLOTS:
    void initTestCase() { console_ = std::make_unique<ConsoleDriver>(home_.path()); }
    void init() { failOnWarnings(); }
    void cleanupTestCase() { console_.reset(); }

    void anUnusableListSaysWhyAndOffersTheSamples() {
        openList("just,words\n");
        VERIFY_SOON(session().phase() == ui::Session::Phase::Closed);
        QVERIFY(console_->textOf("startMessage").contains("lat and lon"));
        console_->click("openChangsha");
        QVERIFY(console_->waitForFootage(1s));
        QCOMPARE(console_->textOf("recordingCount"), "15 of 15 recording");
        openList("just,words\n");
        VERIFY_SOON(console_->textOf("notice").contains("lat and lon"));
        QVERIFY(session().isRunning());
    }

    void aCameraListIsEmulatedAndItsNamesStayText() {
        openList("id,name,lat,lon\na,<h1>Gate</h1>,50,8.006\nb,Quay,50.01,8\nc,Yard,50,8.02\n"
                 "d,Yard 2,50,8.02\ne,Dock,49.99,8.01\nf,Nowhere,,\n");
        VERIFY_SOON(session().fleet().size() == 5);
        QVERIFY(console_->waitForFootage(2s));
        QVERIFY(console_->textOf("notice").contains("In row 7, the latitude is empty"));
        console_->press(Qt::Key_F, Qt::ControlModifier);
        console_->type("<h1");
        VERIFY_SOON(console_->item("cameraList").property("count") == 1);
        console_->look();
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

        workspace().saver()->save(1, QUrl::fromLocalFile((home_ / "saved.mp4").c_str()));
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
        session().openFolder(session().recentFolders().front() + "/keys");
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
