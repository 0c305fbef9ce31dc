// From the overview, through playback and an attack, to verified evidence. Each step builds on the
// last.

#include "tests/support/recorded_site.hpp"
#include "tests/support/videos.hpp"
#include "tests/ui/console_driver.hpp"
#include "ui/live/live_state.hpp"

#include <QAbstractItemModelTester>

namespace centipede::test {

class FootageTest : public QObject {
    Q_OBJECT

    ui::Workspace& workspace() { return console_->workspace; }
    ui::Session& session() { return *workspace().session(); }
    ui::Review& review() { return *workspace().review(); }
    ui::Feed& feed(int index = 0) { return *review().feeds().at(index); }
    WallTime position() { return ui::fromMillis(review().position()); }

    QPoint pointAt(WallTime time, int lane = 0) {
        const QString name = "lane" + QString::number(lane);
        const TimeRange shown = review().window()->range();
        const double share = toSeconds(time - shown.from) / toSeconds(shown.length()) - 0.5;
        return console_->middleOf(name) +
               QPoint(static_cast<int>(share * console_->item(name).width()), 0);
    }

    bool allShowThePlayhead() {
        return std::ranges::all_of(review().feeds(), [&](const ui::Feed* each) {
            return each->imageTime() && each->imageTime() == each->frameAt(position()) &&
                   position() - *each->imageTime() < 200ms;
        });
    }

    int pixelsInLane(int lane, WallTime time, const QColor& colour) {
        return pixelsLike(console_->window->grabWindow(), pointAt(time, lane),
                          static_cast<int>(console_->item("lane0").height() / 2), colour);
    }

    Scratch home_;
    std::unique_ptr<ConsoleDriver> console_ = std::make_unique<ConsoleDriver>(home_.path());
    WallTime began_;
    std::size_t victim_ = 0;

private Q_SLOTS:
    void init() { failOnWarnings(); }
    void cleanupTestCase() { console_.reset(); }

    void theOverviewSaysThatAllIsSafe() {
        for (QAbstractItemModel* model : std::array<QAbstractItemModel*, 3>{
                 workspace().cameraTable(), workspace().incident(), workspace().audit()}) {
            new QAbstractItemModelTester(model, model);
        }
        QTest::mouseMove(console_->window, {30, 572});
        keepPicture(console_->window->grabWindow(), "welcome");
        console_->click("openChangsha");
        QVERIFY(console_->waitForFootage(14s));
        began_ = session().view().snapshot.health.cameras[0].head.value().runStart;
        QCOMPARE(console_->textOf("safetyBanner"), "All footage is safe");
        QCOMPARE(console_->item("recordingFigure").property("value"), "15 of 15");
        QCOMPARE(console_->item("radiusFigure").property("value"),
                 ui::distanceText(session().plan().safeRadiusM()));
        VERIFY_SOON(workspace().overview()->property("unprotectedSeconds").toDouble() > 0);
        QVERIFY(console_->item("keptFigure").property("value").toString().endsWith("minutes"));
        QCOMPARE_GT(pixelsLike(console_->look(), console_->middleOf("trafficChart"), 60,
                               console_->colours().accent),
                    100);
        console_->click("showFlows");
        VERIFY_SOON(console_->find("shardFlow") != nullptr);
        console_->click("showFlows");
        VERIFY_SOON(console_->find("shardFlow") == nullptr);
    }

    void theTableSortsSearchesAndSharesItsSelectionWithTheMap() {
        const ui::CameraTable& table = *workspace().cameraTable();
        console_->click("camerasTask");
        console_->click("showTable");
        console_->click("sortBy1");
        QCOMPARE(table.cameraAt(0), 0);
        console_->click("sortBy1");
        QCOMPARE(table.cameraAt(0), 14);
        console_->click("cameraRow1");
        QCOMPARE(workspace().scene()->selected(), 13);
        console_->click("tableSearch");
        console_->type(session().fleet()[11].id.text().c_str());
        QCOMPARE(table.rowCount({}), 1);
        QCOMPARE(table.cameraAt(0), 11);
        console_->click("closeDrawer");
        console_->press(Qt::Key_Escape);
    }

    void camerasClusterWhenZoomedOutAndAClickOpensTheCluster() {
        const auto clusterAt = [&](QPoint point) {
            QQuickItem& layer = console_->item("cameraLayer");
            int count = 0;
            QMetaObject::invokeMethod(&layer, "clusterAt", qReturnArg(count),
                                      layer.mapFromScene(point));
            return count;
        };
        const auto findCluster = [&]() -> std::optional<QPoint> {
            for (int spot = 0; spot < 400; ++spot) {
                const QPoint point =
                    console_->pointOfCamera(0) + 5 * QPoint(spot % 20 - 10, spot / 20 - 10);
                if (clusterAt(point) >= 4) {
                    return point;
                }
            }
            return std::nullopt;
        };
        QVERIFY(!findCluster());
        console_->item("siteMap").forceActiveFocus();
        for (int step = 0; step < 12; ++step) {
            console_->press(Qt::Key_Minus);
        }
        const double zoom = console_->item("geoMap").property("zoomLevel").toDouble();
        console_->click(findCluster().value());
        QCOMPARE_GT(console_->item("geoMap").property("zoomLevel").toDouble(), zoom + 1);
        QCOMPARE(workspace().selection()->camera(), -1);
        console_->press(Qt::Key_0, Qt::ControlModifier);
    }

    void aCameraFollowsLiveAndShowsWhoServesIt() {
        console_->click("footageTask");
        console_->click(console_->pointOfCamera(0));
        const WallTime start = position();
        VERIFY_SOON(feed().imageTime() > start + 5s);
        QVERIFY(review().isFollowing());
        QVERIFY(feed().timeText().endsWith(QDateTime::currentDateTime().timeZoneAbbreviation()));
        console_->click("holdersTab");
        VERIFY_SOON(console_->find("servingHolder") != nullptr);
        for (const QVariant& holder : feed().property("holders").toList()) {
            QVERIFY(std::ranges::contains(session().plan().schedule[0].holders,
                                          holder.toMap()["camera"].toUInt()));
        }
        console_->click("camerasTab");
    }

    void theTimelineZoomsSeeksAndShowsThumbnails() {
        const Duration before = review().window()->range().length();
        console_->click("timelineIn");
        QCOMPARE(review().window()->range().length(), before / 3);
        console_->click("playReview");
        VERIFY_SOON(pixelsInLane(0, began_ + 8s, console_->colours().good) > 200);
        QCOMPARE(pixelsInLane(0, began_ - 10s, console_->colours().good), 0);
        QTest::mouseMove(console_->window, pointAt(began_ + 4s));
        VERIFY_SOON(console_->find("thumbnail") != nullptr);
        QVERIFY(console_->textOf("previewState").startsWith("Healthy"));
        console_->click(pointAt(began_ + 5s));
        QCOMPARE_LT(std::chrono::abs(position() - began_ - 5s), 400ms);
        VERIFY_SOON(allShowThePlayhead());
        QVERIFY(!review().isFollowing() && !review().isPlaying());
        console_->click(pointAt(began_ - 10s));
        VERIFY_SOON(console_->textOf("tileMessage0") == "Nothing was recorded at this time.");
    }

    void itStepsByFramesAndJumpsGaps() {
        console_->press(Qt::Key_Space);
        VERIFY_SOON(feed().imageTime() > began_ + 500ms);
        console_->click("stepOn");
        VERIFY_SOON(allShowThePlayhead());
        const WallTime time = position();
        const QImage picture = feed().image();
        console_->press(Qt::Key_Period);
        VERIFY_SOON(feed().imageTime() == feed().frameAfter(time));
        QVERIFY(feed().image() != picture);
        console_->click("stepBack");
        VERIFY_SOON(feed().imageTime() == time);
        QCOMPARE(feed().image(), picture);
    }

    void fourPlayInStepAtSpeedUntilTheyCatchUp() {
        for (int camera = 1; camera <= 4; ++camera) {
            console_->click("switchView");
            std::ignore = console_->look();
            console_->click(console_->pointOfCamera(static_cast<std::size_t>(camera)));
        }
        QCOMPARE(review().cameras(), (QList<int>{0, 1, 2, 3}));
        QVERIFY(console_->textOf("notice").startsWith("4 cameras play at once"));
        console_->click("position");
        console_->type(ui::typedText(began_ + 4s));
        console_->press(Qt::Key_Return);
        VERIFY_SOON(allShowThePlayhead());
        console_->click("speed");
        for (const Qt::Key key : {Qt::Key_Down, Qt::Key_Down, Qt::Key_Down, Qt::Key_Return}) {
            console_->press(key);
        }
        QCOMPARE(review().speed(), 8);
        console_->click("playReview");
        VERIFY_SOON(review().isFollowing() && review().speed() == 1);
    }

    void nothingDecryptedHasReachedTheDisk() {
        const Clip clip =
            must(retrieveClip(session().access(), feed().requestFor({began_ + 4s, began_ + 5s})));
        const std::string frame = clip.packets.at(1).data.substr(0, 64);
        const Path scene = session().siteFolder().scene(session().fleet(), 0);
        QVERIFY(must(readFile(scene, 64 * mebibyte)).contains(frame));
        for (const Path& file : filesUnder(home_.path())) {
            QVERIFY2(file.parent_path() == scene.parent_path() ||
                         !readFile(file, 256 * mebibyte).value_or("").contains(frame),
                     file.c_str());
        }
    }

    void whatHappenedHerePutsTheDestroyedFirst() {
        victim_ = session().plan().schedule[0].holders[0];
        console_->click("drillTask");
        std::ignore = console_->look();
        console_->click(console_->pointOfCamera(victim_));
        workspace().drill()->resize(20);
        console_->click("runButton");
        VERIFY_SOON(workspace().drill()->recovered() == 1);
        console_->click("footageTask");
        console_->click("whatHappened");
        std::ignore = console_->look();
        console_->drag(console_->pointOfCamera(0),
                       console_->pointOfCamera(victim_) +
                           (console_->pointOfCamera(victim_) - console_->pointOfCamera(0)) / 10);
        const ui::Incident& incident = *workspace().incident();
        const Disc area{maps::toGeoPoint(incident.property("centre").value<QGeoCoordinate>()),
                        incident.property("radius").toDouble()};
        QCOMPARE(incident.cameras().size(),
                 std::ranges::count(camerasInside(session().fleet(), {&area, 1}), true));
        QCOMPARE(incident.cameras().mid(0, 2), (QList<int>{static_cast<int>(victim_), 0}));
        console_->click("incidentTimeEntry");
        console_->type("noon\r");
        QVERIFY(console_->textOf("incidentTimeProblem").contains("noon"));
        console_->press(Qt::Key_Escape);
        console_->click("playIncident");
        QCOMPARE(feed().camera(), static_cast<int>(victim_));
        VERIFY_SOON(feed().imageTime() > began_ + 2s &&
                    pixelsInLane(1, began_ + 10s, console_->colours().warning) > 100);
        QTest::mouseMove(console_->window, pointAt(began_ + 20s, 1));
        VERIFY_SOON(console_->find("thumbnail") != nullptr && console_->find("notice") == nullptr);
        QVERIFY(console_->textOf("previewState").startsWith("Degraded"));
        keepPicture(console_->window->grabWindow(), "footage");
    }

    void aDestroyedCameraPlaysToItsLastFrame() {
        while (review().feeds().size() > 1) {
            const qsizetype before = review().feeds().size();
            console_->click("closeTile1");
            VERIFY_SOON(review().feeds().size() < before);
        }
        const WallTime hit = session().view().snapshot.cameras[victim_].destroyedAt.value();
        console_->click(pointAt(hit - 3s));
        VERIFY_SOON(!review().isPlaying() && allShowThePlayhead());
        QCOMPARE_LT(hit - position(), 1500ms);
    }

    void aMarkedRangeIsLockedAndExported() {
        console_->drag(pointAt(began_ + 3s), pointAt(began_ + 12s), Qt::ShiftModifier);
        console_->click("lockRange");
        console_->fillIn({{"reason", "Case 7"}});
        VERIFY_SOON(feed().locks().size() == 1);
        QCOMPARE_LT(std::chrono::abs(feed().locks()[0].from - began_ - 3s), 1500ms);
        VERIFY_SOON(pixelsInLane(0, began_ + 8s, console_->colours().accent) > 50);

        console_->click("exportRange");
        console_->fillIn({{"reason", "Case 7 <north gate>"}, {"folder", home_.path().c_str()}});
        QVERIFY(console_->textOf("dialogProblem").contains("is in use"));
        console_->fillIn({{"folder", (home_ / "case").c_str()}});
        console_->click("evidenceTask");
        VERIFY_SOON(console_->textOf("exportText0").endsWith("with no gap."));
        const QString custody =
            runProgram("pdftotext", {(home_ / "case/custody.pdf").c_str(), "-"}).output;
        QVERIFY(custody.contains("Case 7 <north gate>") &&
                custody.contains(console_->textOf("ownFingerprint").left(14)));
    }

    void aQueuedExportCanBeCancelledAndLeavesNothing() {
        ui::ExportQueue& queue = *workspace().exports();
        const QList<int> all{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14};
        QVariantMap form = review().lastMinutesOf(0, 10);
        for (int number = 0; number < 20; ++number) {
            form["folder"] = (home_ / fmt::format("queued{}", number)).c_str();
            queue.add(all, form);
        }
        console_->click("cancelExport0");
        QCOMPARE(console_->textOf("exportText0"), "Cancelled. Nothing was written.");
        QVERIFY(console_->find("exportPill"));
        std::ranges::for_each(queue.exports(), &ui::QueuedExport::cancel);
        VERIFY_SOON(queue.unfinished() == 0);
        for (const ui::QueuedExport* entry : queue.exports()) {
            const Path folder = entry->path().toStdString();
            VERIFY_SOON(entry->state == ui::QueuedExport::State::Cancelled
                            ? !pathExists(folder)
                            : pathExists(folder / "manifest.json"));
        }
    }

    void theAuditTrailHasItAll() {
        console_->click("auditTab");
        VERIFY_SOON(console_->textOf("auditVerdict").startsWith("Unaltered"));
        for (const auto& [search, words] : {std::pair{"viewed", "Viewed"},
                                            {"an attack", "Drilled"},
                                            {"locked", "Case 7"},
                                            {"<north gate>", "Exported evidence"}}) {
            console_->click("auditSearch");
            console_->press(Qt::Key_A, Qt::ControlModifier);
            console_->type(search);
            VERIFY_SOON(console_->textOf("auditText0").contains(words));
        }
        console_->click("saveAudit");
        console_->answerDialog(home_ / "audit.csv");
        QCOMPARE(std::ranges::count(must(readFile(home_ / "audit.csv", mebibyte)), '\n'), 2);
    }

    void anAlertIsAcknowledgedAndARepairIsWatched() {
        console_->click("overviewTask");
        VERIFY_SOON(console_->find("alertPill") != nullptr);
        QCOMPARE(console_->item("recordingFigure").property("value"), "14 of 15");
        while (console_->find("alertPill") != nullptr) {
            const int before = workspace().live()->property("unseenAlerts").toInt();
            console_->click("acknowledge");
            VERIFY_SOON(workspace().live()->property("unseenAlerts").toInt() < before);
        }
        console_->click("alertsHeading");
        console_->click("showFlows");
        console_->click("networkHeading");
        console_->click("repairNow");
        VERIFY_SOON(console_->find("repairFlow") != nullptr);
        VERIFY_SOON(console_->textOf("healing") == "Every holder has all its shards." &&
                    !std::ranges::contains(session().plan().schedule[0].holders, victim_));
    }

    void anExportVerifiesWithNoSiteAndAChangedFrameIsLocated() {
        const QString fingerprint = session().fingerprint();
        console_->press(Qt::Key_W, Qt::ControlModifier);
        console_->click("verifyFromWelcome");
        console_->answerDialog(home_ / "case");
        QCOMPARE(console_->textOf("verifyVerdict"), "Verified");
        QCOMPARE(console_->textOf("exportFingerprint"), fingerprint);
        keepPicture(console_->window->grabWindow(), "verified");

        const Path video =
            home_ / "case" / QDir(home_ / "case").entryList({"*.mp4"}).at(0).toStdString();
        std::string bytes = must(readFile(video, 64 * mebibyte));
        bytes.at(probe(video, "packet=pos").at(30).toULong() - 1) ^= 1;
        must(replaceFile(video, bytes));
        console_->click("expectedEntry");
        console_->type(fingerprint + '\r');
        VERIFY_SOON(console_->textOf("verifyVerdict") == "Not verified");
        QVERIFY2(console_->textOf("finding0").contains("frame 30"),
                 qPrintable(console_->textOf("finding0")));
    }
};

const Registration<FootageTest> footageTest("footage");

} // namespace centipede::test

#include "footage_test.moc"
