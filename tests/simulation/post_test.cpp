// Messages between a site's people.

#include "core/base/log.hpp"
#include "core/cabinet/mailbox.hpp"
#include "core/post/post.hpp"
#include "tests/simulation/drive_site.hpp"

namespace centipede::test {

class PostTest : public QObject {
    Q_OBJECT

    static std::size_t collect(drive::Client& person) {
        return must(drive::Post(person).exchange()).arrived;
    }

    /// After an exchange.
    static std::string stateFor(drive::Client& person, const std::string& id) {
        collect(person);
        return std::string(stateOf(must(drive::LetterBox(person.persona()).find(id))));
    }

    static void station(drive::Client& person, const std::string& node) {
        must(person.ask(drive::requestTo(proto::DriveRequest::SET_STATION, node)));
    }

    static std::shared_ptr<const std::set<std::string>> islandOf(std::set<std::string> nodes) {
        return std::make_shared<const std::set<std::string>>(std::move(nodes));
    }

    /// For long enough that relays do all that they can.
    static void cutOff(DriveSite& site, const std::set<std::string>& nodes) {
        for (std::size_t device = 0; device < site.devices.size(); ++device) {
            site.devices[device].link->setConditions(
                {.island = nodes.contains(DriveSite::idOf(device)) ? islandOf(nodes) : nullptr});
        }
        site.strand.runFor(40s);
    }

    static bool hasMail(const DriveSite& site, std::size_t device) {
        return std::ranges::any_of(site.devices[device].disk.files, [](const auto& file) {
            return file.first.starts_with("drive-mail");
        });
    }

private Q_SLOTS:
    void initTestCase() { setLogLevel(LogLevel::Off); }

    void aMessageAndItsFileArriveOnceWithBothReceipts() {
        DriveSite site;
        const std::string clip = madeUpFile(2 * drive::parcelBytes);
        const Path attached = site.fileWith(clip);
        const std::string id =
            must(drive::Post(site.ana).send("ben", "Look at the north gate", attached)).id;
        QCOMPARE(stateFor(site.ana, id), "posted");
        const std::string stored = site.onDisks();
        QCOMPARE_GT(stored.size(), clip.size());
        QVERIFY(!stored.contains("north gate") && !stored.contains(clip.substr(0, 32)));
        site.restartAll();
        site.strand.runFor(5s);

        QCOMPARE(collect(site.admin), 0U);
        QCOMPARE(collect(site.ben), 1U);
        QCOMPARE(collect(site.ben), 0U);
        drive::Post his(site.ben);
        const drive::Message got = must(his.box().find(id));
        QCOMPARE(got.other, "ana");
        QCOMPARE(got.text, "Look at the north gate");
        QCOMPARE(got.fileName, attached.filename().native());
        const Path saved = site.fileWith("");
        must(his.box().saveAttachment(got, saved));
        QVERIFY(must(readFile(saved, 2 * clip.size())) == clip);
        QCOMPARE(stateFor(site.ben, id), "unread");
        QCOMPARE(stateFor(site.ana, id), "delivered");

        must(his.markRead(got));
        QCOMPARE(stateFor(site.ben, id), "read");
        QCOMPARE(stateFor(site.ana, id), "read");
        QVERIFY(site.soon([&] { return site.onDisks().size() < clip.size() / 4; }, 20s));

        const std::string trail = site.auditTrail();
        VERIFY_CONTAINS(trail, "ana MESSAGED Sent a message to \"ben\", with a file of");
        VERIFY_CONTAINS(trail, "ben MESSAGED Got a message from \"ana\"");
        QVERIFY(!trail.contains("north gate"));
    }

    void whatCannotBeSentIsRefused() {
        DriveSite site;
        drive::Post post(site.ana);
        VERIFY_FAILS(post.send("eve", "Hello", {}), "has no user");
        VERIFY_FAILS(post.send("ben", " ", {}), "needs a file, or text");
        VERIFY_FAILS(post.send("ben", "\xff", {}), "UTF-8");
        QVERIFY(must(post.box().messages()).empty());
    }

    void messagesNeedNoCoordinatorAndAreAuditedOnItsReturn() {
        DriveSite site;
        collect(site.ana);
        collect(site.ben);
        site.coordinator.reset();
        const std::string id = must(drive::Post(site.ana).send("ben", "Still here", {})).id;
        QCOMPARE(collect(site.ben), 1U);
        QCOMPARE(stateFor(site.ana, id), "delivered");
        site.startCoordinator();
        collect(site.ana);
        VERIFY_CONTAINS(site.auditTrail(), "ana MESSAGED Sent a message to \"ben\"");
    }

    void aMessageWrittenOutOfReachGoesWithTheNextExchange() {
        DriveSite site;
        collect(site.ana);
        site.linkOf(site.ana).setConditions({.down = true});
        const drive::Message sent = must(drive::Post(site.ana).send("ben", "Later", {}));
        QCOMPARE(stateOf(sent), "waiting");
        site.linkOf(site.ana).setConditions({});
        QCOMPARE(stateFor(site.ana, sent.id), "posted");
        QCOMPARE(collect(site.ben), 1U);
    }

    void aCarrierTakesAMessageToACutOffStationAndBringsItsReceipt() {
        DriveSite site(8, 10min);
        const std::size_t van = site.addDevice({48, 11}, false, proto::Command::INVITE_CARRIER);
        site.start(van);
        site.strand.runFor(10s);
        station(site.ana, "c2");
        station(site.ben, "c5");
        collect(site.ana);
        collect(site.ben);
        site.linkOf(site.ben).setConditions({.island = islandOf({"c5"})});
        cutOff(site, {"c5"});
        const drive::Message sent = must(drive::Post(site.ana).send("ben", "Hold the gate", {}));
        QCOMPARE(stateOf(sent), "carried");
        cutOff(site, {"c5"});
        QVERIFY(!hasMail(site, 5));
        cutOff(site, {"c5", site.idOf(van)});
        QVERIFY(hasMail(site, 5));

        // No person is ever on a node's island, so for Ben's visit it is the others that are on
        // one.
        cutOff(site, {"c0", "c1", "c2", "c3", "c4", "c6", "c7"});
        QCOMPARE(collect(site.ben), 1U);
        QCOMPARE(must(drive::LetterBox(site.ben.persona()).find(sent.id)).text, "Hold the gate");
        cutOff(site, {"c5", site.idOf(van)});
        QCOMPARE(stateFor(site.ana, sent.id), "carried");
        cutOff(site, {"c5"});
        QCOMPARE(stateFor(site.ana, sent.id), "delivered");
    }
};

const Registration<PostTest> postTest("post");

} // namespace centipede::test

#include "post_test.moc"
