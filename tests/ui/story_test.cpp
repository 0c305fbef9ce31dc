#include "core/planning/safety.hpp"
#include "tests/support/videos.hpp"
#include "tests/ui/console_driver.hpp"

#include <QAbstractItemModelTester>

#include <set>

namespace centipede::test {

using Mode = ui::Player::Mode;

/// One console, taken step by step through what a new user sees.
class StoryTest : public QObject {
    Q_OBJECT

    Scratch home_;
    std::unique_ptr<ConsoleDriver> console_;
    std::size_t victim_ = 0;
    GeoPoint middle_;

    ui::Session& session() { return *console_->workspace.session(); }
    ui::Drill& drill() { return *console_->workspace.drill(); }
    ui::Player& player() { return *console_->workspace.player(); }
    const Fleet& fleet() { return session().fleet(); }

    bool showsMarker(const QImage& image, std::size_t camera, const QColor& colour) {
        return pixelsLike(image, console_->pointOfCamera(camera), 7, colour) > 30;
    }

    [[nodiscard]] std::vector<bool> inside() {
        const Disc disc{maps::toGeoPoint(drill().centre()), drill().radius()};
        return camerasInside(fleet(), {&disc, 1});
    }

    void dragRimTo(double radiusM) {
        const GeoPoint centre = maps::toGeoPoint(drill().centre());
        console_->drag(console_->middleOf("rimHandle"),
                       console_->pointOf(LocalPlane(centre).toGlobe({radiusM, 0})));
    }

    /// The camera's source video, as the ffmpeg program decodes it.
    std::vector<QImage> sourceFrames(std::size_t camera) {
        const Path scene = SiteFolder(home_ / "samples/town").scene(fleet(), camera);
        const QByteArray raw =
            runProgram("ffmpeg", {"-i", scene.c_str(), "-f", "rawvideo", "-pix_fmt", "bgra", "-"})
                .output;
        std::vector<QImage> frames;
        for (qsizetype at = 0; at < raw.size(); at += qsizetype{640} * 360 * 4) {
            frames.push_back(QImage(reinterpret_cast<const uchar*>(raw.constData() + at), 640, 360,
                                    QImage::Format_RGB32)
                                 .copy());
        }
        return frames;
    }

private Q_SLOTS:
    void init() { failOnWarnings(); }

    void opensOnTheTownAlreadyRecording() {
        console_ = std::make_unique<ConsoleDriver>(home_.path());
        new QAbstractItemModelTester(console_->workspace.cameras(), console_->workspace.cameras());
        session().openSample("town");
        QVERIFY(console_->waitForFootage(3s));
        QCOMPARE(console_->textOf("recordingCount"), "60 of 60 recording");
        VERIFY_SOON(console_->textOf("verdict") == "All footage is safe");
        QVERIFY(console_->textOf("mapCredit").contains("made up"));

        const QImage image = console_->look();
        const maps::MapColours colours = console_->colours();
        for (std::size_t camera = 0; camera < fleet().size(); ++camera) {
            QVERIFY2(showsMarker(image, camera, colours.good), fleet()[camera].id.text().c_str());
        }
        for (const QColor& colour : {colours.water, colours.park, colours.mainRoad}) {
            QCOMPARE_GT(pixelsLike(image, console_->middleOf("siteMap"), 280, colour), 1000);
        }
        console_->click("showFlows");
        VERIFY_SOON(console_->find("shardFlow") != nullptr &&
                    console_->find("shardFlow")->childItems().front()->x() > 20);
        keepPicture(console_->look(), "overview");
        console_->click("showFlows");
        VERIFY_SOON(console_->find("shardFlow") == nullptr);
        middle_ = centreOf(positionsOf(fleet()));
        const QQuickItem& bar = console_->item("scaleBar");
        const GeoPoint along = LocalPlane(middle_).toGlobe({bar.property("metres").toDouble(), 0});
        QCOMPARE_LE(
            std::abs(console_->pointOf(along).x() - console_->pointOf(middle_).x() - bar.width()),
            1.5);
    }

    void clickingACameraDrawsLinesToItsTwelveHolders() {
        const auto nearest = std::ranges::min_element(
            fleet(), {}, [&](const Camera& camera) { return distanceM(camera.position, middle_); });
        victim_ = static_cast<std::size_t>(nearest - fleet().begin());
        const QImage before = console_->look();
        const QPoint from = console_->pointOfCamera(victim_);
        console_->click(from);
        QCOMPARE(console_->textOf("cameraStatus"), "Recording");
        const QImage after = console_->look();
        const std::vector<std::size_t>& holders = session().plan().schedule[victim_].holders;
        QCOMPARE(holders.size(), 12U);
        for (const std::size_t holder : holders) {
            const QPoint to = console_->pointOfCamera(holder);
            const QPoint along = from + (to - from) * 0.75;
            QCOMPARE_GT(pixelsLike(after, along, 12, console_->colours().accent), 0);
            QCOMPARE(pixelsLike(before, along, 12, console_->colours().accent), 0);
        }
        VERIFY_SOON(player().mode() == Mode::Playing && player().isFollowing() &&
                    !player().image().isNull());
        keepPicture(console_->look(), "holders");
    }

    void anAttackIsPlacedAndSizedInTrueMetres() {
        console_->click("placeButton");
        console_->click(console_->pointOf(middle_));
        QVERIFY(drill().isPlaced());
        QCOMPARE_LT(distanceM(maps::toGeoPoint(drill().centre()), middle_), 10);
        dragRimTo(200);
        const double few = drill().wouldDestroy();
        const double radius = 0.85 * drill().limitM();
        dragRimTo(radius);
        QCOMPARE_LT(std::abs(drill().radius() - radius), 12);
        QCOMPARE_GT(drill().wouldDestroy(), few);
        QVERIFY(console_->textOf("drillSummary").contains("loses no footage"));

        const QImage image = console_->look();
        const LocalPlane plane(maps::toGeoPoint(drill().centre()));
        for (const Point way : {Point{0, 1}, Point{0, -1}, Point{-1, 0}}) {
            const QPoint rim = console_->pointOf(plane.toGlobe(way * drill().radius()));
            QCOMPARE_GT(pixelsLike(image, rim, 9, console_->colours().warning), 0);
        }
        QVERIFY(!session().view().snapshot.cameras[victim_].destroyed);
    }

    void runningItTurnsTheCamerasInsideDark() {
        console_->click("runButton");
        VERIFY_SOON(drill().destroyed() > 0 && !drill().isBusy());
        const QImage image = console_->look();
        const std::vector<bool> hit = inside();
        for (std::size_t camera = 0; camera < fleet().size(); ++camera) {
            QCOMPARE(session().view().snapshot.cameras[camera].destroyed, hit[camera]);
            QCOMPARE(showsMarker(image, camera, QColor(0x14, 0x17, 0x1c)) &&
                         !showsMarker(image, camera, console_->colours().good),
                     hit[camera]);
        }
        QCOMPARE(drill().recovered(), std::ranges::count(hit, true));
        VERIFY_SOON(console_->textOf("verdict") == "All footage is safe");
        QVERIFY(console_->find("drillPill"));
    }

    void aDestroyedCamerasOwnFootagePlaysToItsLastSecond() {
        const std::vector<QImage> source = sourceFrames(victim_);
        QCOMPARE(source.size(), 96U);
        std::map<int, QImage> played;
        const auto watching = connect(&player(), &ui::Player::frameChanged, this,
                                      [&] { played[player().frameIndex()] = player().image(); });
        console_->click(console_->pointOfCamera(victim_));
        QCOMPARE(console_->textOf("cameraStatus"), "Destroyed, footage recovered");
        VERIFY_SOON(player().mode() == Mode::Ended);
        disconnect(watching);
        played.erase(-1);

        QCOMPARE_GT(played.size(), 12U);
        QCOMPARE(played.rbegin()->first, player().frameCount() - 1);
        const auto first = std::ranges::find(source, played.at(0));
        QVERIFY(first != source.end());
        for (const auto& [index, image] : played) {
            QVERIFY(
                image ==
                source[static_cast<std::size_t>(first - source.begin() + index) % source.size()]);
        }
        QCOMPARE_GE(player().unsavedSeconds(), 0);
        QCOMPARE_LT(player().unsavedSeconds(), 1);
        QVERIFY(console_->textOf("provenance").contains("before it was hit"));

        const QQuickItem& pane = console_->item("video");
        const QImage shown =
            console_->look().copy(pane.mapRectToScene(pane.boundingRect()).toRect());
        keepPicture(console_->look(), "recovered");
        QCOMPARE_LT(difference(shown, played.rbegin()->second), 6);
        QCOMPARE_GT(difference(shown, sourceFrames(victim_ + 1).front()), 12);
    }

    void aLargerAttackLosesFootageAndTheMapSaysWhose() {
        console_->click("closeCamera");
        dragRimTo(1.06 * drill().limitM());
        const std::vector<bool> doomed = footageLost(session().plan().schedule, inside());
        const auto expected = static_cast<int>(std::ranges::count(doomed, true));
        QCOMPARE_GT(expected, 0);
        QCOMPARE(drill().wouldLose(), static_cast<double>(expected));
        console_->click("runButton");
        VERIFY_SOON(drill().lost() == expected && !drill().isBusy());
        QVERIFY(console_->textOf("verdict").contains("footage is lost"));

        const QImage image = console_->look();
        keepPicture(image, "lost");
        const QColor red = console_->colours().danger;
        int redPixels = 0;
        for (std::size_t camera = 0; camera < fleet().size(); ++camera) {
            QCOMPARE(console_->workspace.cameras()->rows()[camera].marker >=
                         maps::Marker::State::Lost,
                     doomed[camera]);
            if (doomed[camera]) {
                QCOMPARE_GT(pixelsLike(image, console_->pointOfCamera(camera), 10, red), 25);
                victim_ = camera;
                redPixels = std::max(redPixels,
                                     pixelsLike(image, console_->pointOfCamera(camera), 60, red));
            }
        }
        // Far more than a marker has: its name is beside it.
        QCOMPARE_GT(redPixels, 600);
        console_->click(console_->pointOfCamera(victim_));
        VERIFY_SOON(player().mode() == Mode::Failed);
        QVERIFY(console_->textOf("videoMessage").contains("cannot be recovered"));
        QVERIFY(player().image().isNull());
    }

    void restoreBringsTheCamerasBack() {
        console_->click("restoreButton");
        VERIFY_SOON(console_->textOf("recordingCount") == "60 of 60 recording" &&
                    !drill().isBusy());
        VERIFY_SOON(console_->textOf("verdict") == "All footage is safe");
        VERIFY_SOON(player().mode() == Mode::Playing);
        console_->click("closeCamera");
        const QImage image = console_->look();
        for (std::size_t camera = 0; camera < fleet().size(); ++camera) {
            QVERIFY(showsMarker(image, camera, console_->colours().good));
        }
        QVERIFY(!console_->find("drillPill"));
    }

    void cleanupTestCase() { console_.reset(); }
};

const Registration<StoryTest> storyTest("story");

} // namespace centipede::test

#include "story_test.moc"
