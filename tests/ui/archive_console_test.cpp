// The console sends a live site's footage to archives, and plays it once the town is gone. Each
// step builds on the last.

#include "tests/support/live_processes.hpp"
#include "tests/ui/console_driver.hpp"
#include "ui/live/live_backend.hpp"

namespace centipede::test {

class ArchiveConsoleTest : public QObject {
    Q_OBJECT

    ui::Session& session() { return *console_->workspace.session(); }
    const proto::Overview& overview() { return session().view().live->overview; }
    const proto::Archiving& archiving() { return overview().charter().archiving(); }
    QPoint pointOf(const char* id) {
        std::ignore = console_->look();
        return console_->pointOfCamera(must(findCamera(session().fleet(), CameraId(id))));
    }

    void set(const QString& setting, const QString& text) {
        console_->click("archive-" + setting + "Entry");
        console_->press(Qt::Key_A, Qt::ControlModifier);
        console_->type(text);
        console_->press(Qt::Key_Return);
    }

    const QStringList cameras_{"gate", "quay", "crane"};
    const QStringList town_ = cameras_ + QStringList{"depot", "school", "market"};
    Scratch home_;
    LiveProcesses site_;
    std::unique_ptr<ConsoleDriver> console_ = std::make_unique<ConsoleDriver>(home_.path());

private Q_SLOTS:
    void init() { failOnWarnings(); }
    void cleanupTestCase() { console_.reset(); }

    void initTestCase() {
        const QStringList video{makeVideo(home_ / "street.mp4").c_str()};
        QCOMPARE(site_.run({"site", "set", "--code", "4,2"}).status, 0);
        for (const QString& id : town_) {
            site_.add(id, cameras_.contains(id) ? video : QStringList());
            site_.start(id);
        }
        console_->workspace.open(QUrl::fromLocalFile(site_.at("site")));
        console_->fillIn({{"passphrase", LiveProcesses::passphrase}});
        VERIFY_SOON(
            session().isLive() && session().fleet().size() == 6 &&
            std::ranges::count(overview().nodes(), true, &proto::Overview::Node::recording) == 3);
    }

    void archivesJoinByTheirLineAndHoldNoShards() {
        console_->click("siteTask");
        console_->click("archivesHeading");
        QCOMPARE(console_->textOf("archiveSummary"), "Nothing is kept off the site.");
        console_->click("addArchive");
        console_->fillIn({{"id", "county-vault"}, {"position", "49.45, 11.08"}});
        VERIFY_SOON(console_->find("invitationLine") != nullptr);
        QCOMPARE(site_.join("county-vault", console_->textOf("invitationLine").section(' ', -1), {})
                     .status,
                 0);
        console_->click("dismiss");
        const Answer invited = site_.run({"archive", "add", "state-vault", "--at", "52.5,13.4"});
        QCOMPARE(site_.join("state-vault", invited.json["token"].toString(), {}).status, 0);
        site_.start("county-vault");
        site_.start("state-vault");
        VERIFY_SOON(console_->textOf("archiveSummary") == "The archives are up to date.");
        QCOMPARE(site_.run({"site", "find", "archives"}).json["found"].toArray().size(), 2);
        QVERIFY(!site_.holdersOf("gate").join(' ').contains("vault"));
    }

    void aCarrierIsAddedAndMayBeAway() {
        console_->click("carriersHeading");
        console_->click("addCarrier");
        console_->fillIn({{"id", "patrol-1"}, {"position", "48.001, 11.001"}});
        VERIFY_SOON(console_->find("invitationLine") != nullptr);
        QCOMPARE(
            site_.join("patrol-1", console_->textOf("invitationLine").section(' ', -1), {}).status,
            0);
        console_->click("dismiss");
        const auto state = [this] {
            return console_->workspace.live()
                ->property("carriers")
                .toList()
                .value(0)
                .toMap()["state"];
        };
        site_.start("patrol-1");
        VERIFY_SOON(state() == "in reach");
        site_.kill("patrol-1");
        VERIFY_SOON(state() == "away");
        QCOMPARE(site_.alertFor("silent", "patrol-1"), "");
        console_->click("carriersHeading");
    }

    void whatWaitsOnTheBudgetIsCharted() {
        set("budget-mbit", "0.02");
        VERIFY_SOON(archiving().bits_per_second() == 2e4);
        QCOMPARE(site_.run({"archive", "set", "--copies", "0"}).status, 2);
        console_->click("showTransfers");
        VERIFY_SOON(console_->find("noTransfers") != nullptr);
        for (const char* id : {"crane", "gate"}) {
            console_->click(pointOf(id));

            console_->click("lockFootage");
            console_->fillIn({{"reason", "Case 7"}});
        }
        console_->click(pointOf("quay"));
        console_->click("archiveAll");
        VERIFY_SOON(archiving().chosen_size() == 1 && archiving().chosen(0).camera() == "quay");
        console_->press(Qt::Key_Escape);
        VERIFY_SOON(console_->find("ganttBar3") != nullptr);
        QVERIFY(console_->textOf("transferMethod").startsWith("Ordered by "));
        QCOMPARE_GE(console_->item("transferQueue").property("count").toInt(), 4);
        QVERIFY(site_.run({"archive", "status"}).json["transfers"][0]["locked"].toBool());
        VERIFY_SOON(console_->find("notice") == nullptr);
        keepPicture(console_->look(), "archives");
        set("budget-mbit", "200");
        VERIFY_SOON(console_->textOf("archiveSummary") == "The archives are up to date.");
    }

    void lockedFootagePlaysWhenEveryCameraIsDestroyed() {
        for (const QString& id : town_) {
            site_.destroy(id);
        }
        site_.destroy("county-vault");
        console_->click(pointOf("gate"));
        VERIFY_SOON(console_->workspace.player()->frameCount() > 0);
        const QJsonValue retrieved = site_.retrieve("gate").json;
        QCOMPARE_GT(retrieved["frames"].toInt(), 0);
        QVERIFY(std::ranges::all_of(retrieved["holders"].toArray(), [](const QJsonValue& holder) {
            return (holder["used_shards"].toInt() > 0) == (holder["id"] == "state-vault");
        }));
        const QJsonArray spans =
            site_.run({"timeline", "--camera", "gate", "--passphrase-file", site_.at("passphrase")})
                .json["spans"]
                .toArray();
        QVERIFY(std::ranges::any_of(
            spans, [](const QJsonValue& span) { return span["archived"].toBool(); }));
    }

    void theAlertsAndTheFootageOutliveTheCoordinatorToo() {
        const auto archived = [this] {
            return site_.run({"archive", "alerts", "--passphrase-file", site_.at("passphrase")})
                .json["alerts"]
                .toArray();
        };
        VERIFY_SOON(!archived().empty());
        site_.kill("site");
        QVERIFY(!archived().at(0)["text"].toString().isEmpty());
        QCOMPARE_GT(site_.retrieve("crane").json["frames"].toInt(), 0);
    }
};

const Registration<ArchiveConsoleTest> archiveConsoleTest("archive_console");

} // namespace centipede::test

#include "archive_console_test.moc"
