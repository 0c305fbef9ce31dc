#include "core/samples/samples.hpp"
#include "tests/ui/console_driver.hpp"
#include "ui/live/live_state.hpp"

namespace centipede::test {

/// Codes are compared and chosen in a plan, and a priority is raised on the site that runs it.
class CodesConsoleTest : public QObject {
    Q_OBJECT

    Scratch home_;
    std::unique_ptr<ConsoleDriver> console_;

    ui::Workspace& workspace() { return console_->workspace; }
    ui::Session& session() { return *workspace().session(); }

    bool planned() {
        return QTest::qWaitFor(
            [&] { return session().hasPlan() && !workspace().editor()->job()->isBusy(); },
            patience);
    }

    void chooseCode(const QString& name) {
        const QVariantList rows = workspace().codes()->rows();
        const auto row = std::ranges::find(
            rows, name, [](const QVariant& each) { return each.toMap()["name"]; });
        QVERIFY(row != rows.end());
        console_->click(QString("useCode%1").arg(row - rows.begin()));
    }

private Q_SLOTS:
    void init() { failOnWarnings(); }
    void cleanupTestCase() { console_.reset(); }

    void circlesAreDrawnAndCodesCompared() {
        console_ = std::make_unique<ConsoleDriver>(home_.path());
        SiteConfig town = must(sampleSite(townSample));
        town.fleet.resize(24);
        workspace().editor()->open(town);
        QVERIFY(planned());
        console_->click("showCircles");
        QCOMPARE(console_->item("circlesKey").property("meaning"),
                 "No two nodes share a delay circle");
        const QImage bare = console_->look();
        console_->click("advancedHeading");
        console_->click("circlesOptionEntry");
        console_->type("6");
        console_->press(Qt::Key_Return);
        VERIFY_SOON(workspace().scene()->circles().size() >= 5);
        const QPoint member = console_->pointOfCamera(workspace().scene()->circles()[0].members[0]);
        QVERIFY(console_->look().pixel(member + QPoint(0, 13)) !=
                bare.pixel(member + QPoint(0, 13)));

        console_->item("showCodes").forceActiveFocus();
        console_->press(Qt::Key_Space);
        VERIFY_SOON(workspace().codes()->rows().size() == 5);
        chooseCode("Locally repairable 12,3,5");
        VERIFY_SOON(session().plan().code() == localCode(12, 3, 5));
        keepPicture(console_->look(), "codes");
        chooseCode("By priority");
        VERIFY_SOON(session().config()->plan.adaptive);
        console_->click("closeDrawer");
    }

    void aPriorityChangesACamerasCodeInThePlan() {
        workspace().selection()->select(1);
        QCOMPARE(workspace().editor()->setField(1, "priority", "critical"), "");
        VERIFY_SOON(planned() && session().plan().schedule[1].code.k == 4);
        QCOMPARE(session().plan().schedule[0].code.k, 8U);
    }

    void onARunningSiteItAddsHoldersForWhatIsStored() {
        workspace().editor()->emulate();
        VERIFY_SOON(session().isRunning());
        QVERIFY(console_->waitForFootage(2s));
        VERIFY_SOON(!workspace().scene()->circles().empty());
        console_->click("camerasTask");
        const auto camera = static_cast<int>(
            std::ranges::find(session().fleet(), Priority::Routine, &Camera::priority) -
            session().fleet().begin());
        workspace().selection()->select(camera);
        console_->click("protectionHeading");
        console_->click("livePriority2");
        const auto node = [&] { return session().view().desk->overview.nodes(camera); };
        VERIFY_SOON(node().code().k() == 4 && node().guards_size() == 8);
        VERIFY_SOON(console_->item("livePriority").property("current") == 2);
        VERIFY_SOON(console_->item("protectionFacts").property("facts").toList().size() == 3);
    }
};

const Registration<CodesConsoleTest> codesConsoleTest("codes_console");

} // namespace centipede::test

#include "codes_console_test.moc"
