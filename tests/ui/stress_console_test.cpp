// A list is emulated on the user's video, and a scenario is built, saved and run on a copy of it.

#include "core/stress/scenario_file.hpp"
#include "tests/support/command_line.hpp"
#include "tests/support/made_up.hpp"
#include "tests/ui/console_driver.hpp"

namespace centipede::test {

class StressConsoleTest : public QObject {
    Q_OBJECT

    ui::Workspace& workspace() { return console_->workspace; }
    ui::Session& session() { return *workspace().session(); }
    const stress::Scenario& scenario() { return workspace().scenario()->scenario(); }

    void set(const QString& key, const QString& text) {
        console_->click(key + "Entry");
        console_->press(Qt::Key_A, Qt::ControlModifier);
        console_->type(text + '\r');
    }

    Scratch home_;
    std::unique_ptr<ConsoleDriver> console_ = std::make_unique<ConsoleDriver>(home_.path());

private Q_SLOTS:
    void init() { failOnWarnings(); }
    void cleanupTestCase() { console_.reset(); }

    void aListIsEmulatedOnTheUsersVideoAndReopenedFromTheWelcome() {
        std::string list = "id,lat,lon\n";
        for (const Camera& camera : scatteredFleet(10)) {
            list += fmt::format("{},{},{}\n", camera.id.text(), camera.position.lat,
                                camera.position.lon);
        }
        must(replaceFile(home_ / "harbour.csv", list));
        console_->click("importList");
        console_->answerDialog(home_ / "harbour.csv");
        console_->click("chooseVideo");
        console_->answerDialog(makeVideo(home_ / "my street.mp4"));
        QCOMPARE(console_->textOf("videoChosen"), "Emulate on my street.mp4");
        VERIFY_SOON(console_->item("emulateImport").isEnabled());
        console_->click("emulateImport");
        QVERIFY(console_->waitForFootage(1s));
        QCOMPARE(session().config()->video, home_ / "my street.mp4");
        console_->press(Qt::Key_Home, Qt::ControlModifier);
        console_->click("leaveWelcome");
        console_->press(Qt::Key_W, Qt::ControlModifier);
        QCOMPARE(console_->textOf("recentSite0"), "harbour (emulated)");
        console_->click("recentSite0");
        QVERIFY(console_->waitForFootage(1s));
    }

    void aScenarioIsBuiltAndSaved() {
        console_->click("stressTask");
        console_->click("newScenario");
        QVERIFY(!console_->item("runOnCopy").isEnabled());
        console_->click("addStep");
        console_->click("kind0");
        set("radius", "wide");
        QVERIFY(console_->textOf("radiusProblem").contains("wide"));
        set("radius", "60 m");
        console_->click(console_->pointOfCamera(3));
        QCOMPARE_LT(distanceM(scenario().steps.at(0).place.exact, session().fleet()[3].position),
                    50);
        console_->click("overviewTask");
        std::ignore = console_->look();
        console_->click("stressTask");
        VERIFY_SOON(pixelsLike(console_->window->grabWindow(), console_->pointOfCamera(3), 20,
                               console_->colours().warning) > 20);
        console_->click("step0");
        console_->click("scenarioSettingsHeading");
        set("replace_after_s", "5");
        console_->click("saveScenario");
        console_->answerDialog(home_ / "mine");
        QVERIFY(must(stress::loadScenario(home_ / "mine.toml")) == scenario());
        QCOMPARE(scenario().replaceAfterS, 5);
    }

    void changesAreNotDiscardedUnasked() {
        const stress::Scenario saved = scenario();
        set("seed", "9");
        console_->click("openScenario");
        console_->answerDialog(home_ / "mine.toml");
        QCOMPARE(scenario().seed, 9U);
        QCOMPARE(ui::ScenarioEditor(session()).scenario().seed, 9U);
        console_->click("goOn");
        QVERIFY(scenario() == saved);
    }

    void stoppingATestRemovesItsCopy() {
        console_->click("runOnCopy");
        VERIFY_SOON(!QDir(home_ / "stress").isEmpty() && console_->find("stressPill") != nullptr);
        console_->click("cancelJob");
        QCOMPARE(console_->textOf("stressTrouble"), "The test was stopped");
        VERIFY_SOON(QDir(home_ / "stress").isEmpty());
        console_->click("backToScenario");
    }

    void itChartsAsItRunsAndEndsInAVerdictAndAReport() {
        ui::StressRun& run = *workspace().stress();
        console_->click("runOnCopy");
        VERIFY_SOON(run.property("seconds").toDouble() > 5);
        QCOMPARE(run.scene()->states()[3], maps::Marker::State::Destroyed);
        QCOMPARE_GT(pixelsLike(console_->window->grabWindow(), console_->middleOf("stressChart2"),
                               60, console_->colours().accent),
                    50);
        QVERIFY(QTest::qWaitFor([&] { return !run.job()->isBusy(); }, 3 * patience));
        QCOMPARE(console_->textOf("stressVerdict"), "Passed");
        QCOMPARE(console_->textOf("check0"), "0 s");
        QCOMPARE(run.property("casualties").toList().size(), 1);
        QCOMPARE(console_->textOf("recordingCount"), "10 of 10 recording");
        VERIFY_SOON(console_->item("checkMark5").property("progress").toDouble() == 1);
        keepPicture(console_->window->grabWindow(), "stress");
        console_->click("stressReport");
        console_->answerDialog(home_ / "report.pdf");
        VERIFY_SOON(pathExists(home_ / "report.pdf"));
        QVERIFY(runProgram("pdftotext", {(home_ / "report.pdf").c_str(), "-"})
                    .output.contains("Passed"));
    }

    void aPatrolMovesOnTheMapAndFlakyLinksShow() {
        console_->click("backToScenario");
        ui::ScenarioEditor& editor = *workspace().scenario();
        editor.startAfresh();
        for (const auto kind : {stress::Step::Kind::Partition, stress::Step::Kind::Patrol,
                                stress::Step::Kind::FlakyLinks}) {
            const int step = editor.addStep(std::to_underlying(kind));
            editor.setStepField(step, "at_s", "0");
            editor.setStepField(step, "for_s", "60");
            editor.setStepField(step, "place", "north");
            editor.setStepField(step, "to", "south");
            editor.setStepField(step, "nodes", "1");
            editor.setStepField(step, "radius", "120%");
        }
        console_->click("runOnCopy");
        VERIFY_SOON(console_->find("vehicle0") != nullptr &&
                    !workspace().stress()->scene()->links().empty());
        const qreal base = console_->item("vehicle0").y();
        VERIFY_SOON(
            console_->item("vehicle0").y() < base - 50 &&
            console_->item("vehicle0").property("label").toString().startsWith("Patrol, with "));
        keepPicture(console_->window->grabWindow(), "patrol");
        console_->click("cancelJob");
    }

    void aFleetTooLargeForOneMachineIsEmulatedInPart() {
        const SiteConfig part =
            drawCameras({.name = "City", .fleet = scatteredFleet(maxEmulatedCameras + 1)}, 20);
        QCOMPARE(part.fleet.size(), 20U);
        QCOMPARE(part.name, "City (20 of 2,001)");
        QCOMPARE_LE(comfortableCameras(), maxEmulatedCameras);
    }
};

const Registration<StressConsoleTest> stressConsoleTest("stress_console");

} // namespace centipede::test

#include "stress_console_test.moc"
