#include "core/analysis/weakest_pair.hpp"
#include "core/site/plan_file.hpp"
#include "tests/support/command_line.hpp"
#include "tests/support/made_up.hpp"
#include "tests/ui/console_driver.hpp"

#include <QAbstractItemModelTester>

namespace centipede::test {

/// A camera list, taken by real clicks through planning, editing and drills to a report.
class PlanTest : public QObject {
    Q_OBJECT

    Scratch home_;
    std::unique_ptr<ConsoleDriver> console_;
    Schedule first_;

    ui::Workspace& workspace() { return console_->workspace; }
    ui::Session& session() { return *workspace().session(); }
    ui::Drill& drill() { return *workspace().drill(); }
    const Fleet& fleet() { return session().fleet(); }

    bool planned() {
        return QTest::qWaitFor(
            [&] { return session().hasPlan() && !workspace().editor()->job()->isBusy(); },
            patience);
    }

    void fillIn(const QString& setting, const QString& text) {
        console_->item(setting + "Entry").forceActiveFocus();
        console_->press(Qt::Key_A, Qt::ControlModifier);
        console_->press(Qt::Key_Backspace);
        console_->type(text);
        console_->press(Qt::Key_Return);
        QCoreApplication::processEvents();
    }

    void undo() { console_->press(Qt::Key_Z, Qt::ControlModifier); }

private Q_SLOTS:
    void init() { failOnWarnings(); }
    void cleanupTestCase() { console_.reset(); }

    void aListIsPlannedWithNothingRunning() {
        console_ = std::make_unique<ConsoleDriver>(home_.path());
        new QAbstractItemModelTester(workspace().cameras(), workspace().cameras());
        new QAbstractItemModelTester(workspace().table(), workspace().table());
        std::string list = "id,lat,lon,link rate\n";
        for (const Camera& camera : scatteredFleet(40)) {
            list += fmt::format("{},{},{},50\n", camera.id.text(), camera.position.lat,
                                camera.position.lon);
        }
        must(replaceFile(home_ / "harbour.csv", list));
        workspace().open(QUrl::fromLocalFile((home_ / "harbour.csv").c_str()));
        QCOMPARE(console_->item("column8").property("displayText"), "link rate");
        console_->click("planImport");
        QVERIFY(planned());
        first_ = session().plan().schedule;
        QVERIFY(first_ == must(makePlan(fleet(), {})).schedule);
        QCOMPARE(console_->item("planDays").property("value"), "3 days");
        QCOMPARE(console_->textOf("sitePill"), "Plan only");
        QVERIFY(!pathExists(home_ / "sites"));
    }

    void anImpossibleSettingSaysWhatWouldFixIt() {
        console_->click("settingsHeading");
        fillIn("daysOption", "many");
        QVERIFY(console_->textOf("daysOptionProblem").contains("is not a number"));
        fillIn("daysOption", "30");
        QVERIFY(console_->textOf("planError").contains("Keep 3.7 days"));
        QCOMPARE(console_->textOf("verdict"), "There is no schedule");
        fillIn("daysOption", "3.7");
        QVERIFY(planned());
        QCOMPARE(console_->item("planDays").property("value"), "3.7 days");
        undo();
        undo();
        QVERIFY(session().plan().schedule == first_);
        QCOMPARE(console_->textOf("daysOptionEntry"), "");

        console_->click("strategy");
        console_->press(Qt::Key_Down);
        console_->press(Qt::Key_Return);
        QVERIFY(planned());
        QVERIFY(session().plan().schedule ==
                must(makePlan(fleet(), {.strategy = Strategy::Gec})).schedule);
        console_->click("undo");
        QCOMPARE(console_->item("strategy").property("displayText"), "Spread");
    }

    void camerasAreAddedMovedEditedAndRemovedWithUndo() {
        const GeoPoint middle = centreOf(positionsOf(fleet()));
        console_->click("addCamera");
        console_->click(console_->pointOf(middle));
        QCOMPARE(fleet().size(), 41U);
        QCOMPARE_LT(distanceM(fleet().back().position, middle), 15);
        QCOMPARE(workspace().selection()->camera(), 40);
        QVERIFY(planned());
        QCOMPARE_LT(
            movementSince({scatteredFleet(40), first_}, fleet(), session().plan().schedule).moved,
            50U);

        const GeoPoint aside = LocalPlane(middle).toGlobe({700, 300});
        console_->drag(console_->pointOfCamera(40), console_->pointOf(aside));
        QCOMPARE_LT(distanceM(fleet().back().position, aside), 15);
        QVERIFY(planned());
        fillIn("idField", "c3");
        QVERIFY(console_->textOf("idFieldProblem").contains("Another camera"));
        fillIn("idField", "quay");
        fillIn("streamField", "rtsp://u:hunter2@h/1");
        QCOMPARE(console_->textOf("streamFieldEntry"), "rtsp://u:***@h/1");
        QCOMPARE(fleet().back().stream, "rtsp://u:hunter2@h/1");
        QCOMPARE(console_->textOf("cameraName"), "quay");

        console_->press(Qt::Key_Escape);
        console_->click(console_->pointOfCamera(0));
        console_->press(Qt::Key_Delete);
        QCOMPARE(fleet().front().id.text(), "c1");
        QCOMPARE(workspace().selection()->camera(), -1);
        for (int step = 0; step < 5; ++step) {
            undo();
        }
        QCOMPARE(fleet().size(), 40U);
        QVERIFY(session().plan().schedule == first_);
        console_->press(Qt::Key_Z, Qt::ControlModifier | Qt::ShiftModifier);
        QCOMPARE(fleet().size(), 41U);
        undo();
    }

    void placementShowsAsATableLinesAndLoad() {
        console_->click("showSchedule");
        QCOMPARE(workspace().table()->cameraAt(0), static_cast<int>(session().plan().weakest));
        console_->click("sortBy0");
        QCOMPARE(workspace().table()->cameraAt(10), 10);
        console_->click("sortBy3");
        const auto idle = static_cast<std::size_t>(workspace().table()->cameraAt(0));
        console_->click("sortBy3");
        const auto full = static_cast<std::size_t>(workspace().table()->cameraAt(0));
        const auto owners = ownersByHolder(first_);
        QCOMPARE(owners[full].size(), 15U);
        QCOMPARE_LT(owners[idle].size(), 5U);
        console_->click("scheduleRow0");
        QCOMPARE(workspace().selection()->camera(), static_cast<int>(full));
        keepPicture(console_->look(), "plan");
        console_->click("closeDrawer");

        const QImage lines = console_->look();
        console_->press(Qt::Key_Escape);
        const QImage bare = console_->look();
        for (const std::size_t owner : owners[full]) {
            const QRect around(
                (console_->pointOfCamera(owner) * 3 + console_->pointOfCamera(full)) / 4 -
                    QPoint(3, 3),
                QSize(7, 7));
            QVERIFY(lines.copy(around) != bare.copy(around));
        }
        console_->click("showLoad");
        const QImage load = console_->look();
        QCOMPARE_GT(pixelsLike(load, console_->pointOfCamera(full), 6, console_->colours().accent),
                    120);
        QCOMPARE_LT(pixelsLike(load, console_->pointOfCamera(idle), 6, console_->colours().accent),
                    60);
        console_->click("showLoad");
    }

    void fewerDaysOrOneMoreNodeWidenTheRadius() {
        const double before = session().plan().safeRadiusM();
        console_->click("showTrade");
        QVERIFY(console_->item("tradeChoice2").property("primary").toBool());
        QCOMPARE_GT(pixelsLike(console_->look(), console_->middleOf("tradeChart"), 80,
                               console_->colours().accent),
                    100);
        console_->click("tradeChoice3");
        VERIFY_SOON(session().plan().safeRadiusM() > before);
        console_->click("closeDrawer");
        undo();

        console_->click("suggestNode");
        QVERIFY(console_->textOf("nodeAdvice").contains("raises the safe radius"));
        console_->click("addNode");
        QVERIFY(fleet().back().storageOnly);
        QCOMPARE_GT(session().plan().safeRadiusM(), before);
    }

    void aDraggedDiscShadesEachCameraByItsChance() {
        console_->click("drillTask");
        console_->click("findWeakest");
        console_->click("falloff1");
        const GeoPoint centre = maps::toGeoPoint(drill().centre());
        console_->drag(console_->middleOf("rimHandle"),
                       console_->pointOf(LocalPlane(centre).toGlobe({drill().radius() * 1.3, 0})));
        const std::vector<double> lost = chancesLost(
            session().plan().schedule, chancesDestroyed(fleet(), drill().current().discs));
        std::set<int> shades;
        for (std::size_t camera = 0; camera < fleet().size(); ++camera) {
            const maps::MarkerLook look = workspace().scene()->looks()[camera];
            QCOMPARE(look.state == maps::Marker::State::Doomed, lost[camera] >= 0.01);
            QVERIFY(lost[camera] < 0.01 || look.shade == maps::shadeOf(lost[camera]));
            shades.insert(look.shade);
        }
        QCOMPARE_GE(shades.size(), 3U);
        auto* list = console_->item("affectedList").property("model").value<QAbstractItemModel*>();
        new QAbstractItemModelTester(list, list);
        QCOMPARE(list->index(0, 0).data(ui::CameraModel::CameraRole).toLongLong(),
                 std::ranges::max_element(lost) - lost.begin());
    }

    void theHeatMapAndTheCurvesAreDrawn() {
        const QPoint spot = console_->pointOf(maps::toGeoPoint(drill().centre())) + QPoint(0, 20);
        const int before = console_->look().pixelColor(spot).red();
        console_->click("showHeat");
        console_->click("attackWorst");
        const HeatMap& heat = *workspace().scene()->heat();
        QCOMPARE_LT(std::abs(drill().wouldLose() - heat.lost[heat.worstCell()]), 1e-3);
        QCOMPARE_GT(console_->look().pixelColor(spot).red(), before + 30);
        console_->click("showHeat");
        QVERIFY(!workspace().scene()->heat());

        console_->click("showSurvival");
        QCOMPARE(console_->item("rivalRadii").property("facts").toList().size(), 4);
        QCOMPARE_GT(pixelsLike(console_->look(), console_->middleOf("survivalChart"), 90,
                               console_->colours().accent),
                    100);
        console_->click("closeDrawer");
    }

    void aSavedDrillReplaysWithTheSameOutcome() {
        const SavedDrill attack = drill().current();
        console_->click("runButton");
        VERIFY_SOON(drill().destroyed() > 0 && !drill().isBusy());
        const std::vector<bool> fell = drawDestroyed(chancesDestroyed(fleet(), attack.discs), 1);
        QCOMPARE(drill().outcome()->lost, footageLost(session().plan().schedule, fell));
        QVERIFY(console_->textOf("prediction").contains("forecast"));
        console_->click("saveDrill");
        console_->type("Flood");
        console_->click("goOn");
        console_->click("restoreButton");
        VERIFY_SOON(drill().destroyed() == 0 && !drill().isBusy());

        console_->click("findWeakestPair");
        VERIFY_SOON(drill().current().discs.size() == 2);
        QCOMPARE_GE(drill().wouldLose(), 1);
        QCOMPARE_LE(drill().radius(),
                    must(findWeakestPair(fleet(), session().plan().schedule)).discs[0].radiusM + 1);
        console_->click("runButton");
        VERIFY_SOON(drill().lost() > 0 && !drill().isBusy());
        console_->click("replay0");
        VERIFY_SOON(session().view().gone == fell && !drill().isBusy());
    }

    void theReportAndTheSavedPlanAgreeWithTheCommandLine() {
        console_->press(Qt::Key_S, Qt::ControlModifier);
        console_->answerDialog(home_ / "harbour");
        VERIFY_SOON(console_->textOf("keeping") == "Saved");
        console_->click("reportButton");
        console_->answerDialog(home_ / "council");
        VERIFY_SOON(console_->textOf("notice").startsWith("Wrote"));
        const QString text =
            QString::fromUtf8(
                runProgram("pdftotext", {(home_ / "council.pdf").c_str(), "-"}).output)
                .simplified();
        QVERIFY(text.contains(QString("%1 cameras fell").arg(drill().destroyed())));
        QVERIFY(text.contains("centipede drill harbour.centipede --at"));
        const QJsonValue replayed =
            command({"drill", (home_ / "harbour.centipede").c_str(), "--replay", "Flood"}).json;
        QCOMPARE(replayed["outcome"]["lost"].toInt(), drill().lost());
    }

    void aKeptDiscStaysOnTheMap() {
        console_->click("restoreButton");
        VERIFY_SOON(drill().destroyed() == 0 && !drill().isBusy());
        const QPoint spot = console_->pointOf(LocalPlane(fleet()[0].position).toGlobe({170, 130}));
        const QColor bare = console_->look().pixelColor(spot);
        drill().placeAt(maps::toCoordinate(fleet()[0].position));
        drill().resize(900);
        drill().keepDisc();
        QVERIFY(console_->look().pixelColor(spot) != bare);
        drill().clear();
    }

    void savingTakesWhatIsBeingTypedAndKeepsTheSchedule() {
        console_->click("planTask");
        console_->click(console_->pointOfCamera(6));
        console_->click("nameFieldEntry");
        console_->type("Quay");
        console_->press(Qt::Key_S, Qt::ControlModifier);
        VERIFY_SOON(must(readPlanFile(home_ / "harbour.centipede")).fleet[6].name == "Quay");

        const Schedule schedule = session().plan().schedule;
        workspace().editor()->moveCamera(
            6, maps::toCoordinate(LocalPlane(fleet()[6].position).toGlobe({5, 5})));
        workspace().editor()->store()->saveTo(
            QUrl::fromLocalFile((home_ / "harbour.centipede").c_str()));
        VERIFY_SOON(must(readPlanFile(home_ / "harbour.centipede")).fleet == fleet());
        QCOMPARE(must(readPlanFile(home_ / "harbour.centipede")).schedule, schedule);
        QVERIFY(planned());
    }

    void closingLosesNoChangeAndLeavesTheFileAlone() {
        console_->click("planTask");
        console_->click(console_->pointOfCamera(5));
        fillIn("nameField", "Lock");
        console_.reset();
        QCOMPARE(must(readPlanFile(home_ / "harbour.centipede")).fleet[5].name, "");

        console_ = std::make_unique<ConsoleDriver>(home_.path());
        const QVariantMap draft = workspace().editor()->store()->recent().front().toMap();
        QVERIFY(draft["title"].toString().startsWith("harbour (unsaved"));
        workspace().open(draft["path"].toUrl());
        QVERIFY(planned());
        QCOMPARE(fleet()[5].name, "Lock");
        QCOMPARE(session().config()->drills.size(), 1U);
    }

    void aPlanIsEmulatedAsItStandsAndComesBack() {
        for (int camera = 0; camera < 26; ++camera) {
            workspace().editor()->removeCamera(0);
        }
        QVERIFY(planned());
        const Schedule schedule = session().plan().schedule;
        console_->click("emulatePlan");
        VERIFY_SOON(session().isRunning() && workspace().cameras()->recording() == 14);
        QCOMPARE(console_->textOf("recordingCount"), "14 of 14 recording");
        QVERIFY(session().plan().schedule == schedule);
        console_->click(console_->pointOfCamera(14));
        QCOMPARE(console_->textOf("cameraStatus"), "Only stores");
        console_->click("planTask");
        console_->click("editAsPlan");
        QVERIFY(planned());
        QCOMPARE(session().phase(), ui::Session::Phase::Planning);
        QVERIFY(session().plan().schedule == schedule);
    }
};

const Registration<PlanTest> planTest("plan");

} // namespace centipede::test

#include "plan_test.moc"
