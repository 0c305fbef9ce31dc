#include "core/base/log.hpp"
#include "core/live/client.hpp"
#include "core/live/wording.hpp"
#include "core/part/messages.hpp"
#include "tests/support/live_simulation.hpp"
#include "tests/support/testing.hpp"

namespace centipede::test {

/// A live site whose codes follow its cameras' priorities.
class PrioritiesTest : public QObject {
    Q_OBJECT

    struct AdaptiveSite : LiveSimulation {
        explicit AdaptiveSite(std::size_t nodes, std::size_t cameras = 1)
            : LiveSimulation({.nodes = nodes, .cameras = cameras, .adaptive = true}) {
            strand.runFor(15s);
        }

        std::string codeOf(std::size_t camera) {
            return formatCode(fromMessage(look(camera).code()));
        }

        /// For each of camera 0's parts with that k, how many different shards there are.
        std::vector<std::size_t> shardCounts(std::size_t k) {
            std::vector<std::size_t> running;
            for (std::size_t device = 0; device < devices.size(); ++device) {
                if (devices[device].node) {
                    running.push_back(device);
                }
            }
            std::vector<std::size_t> counts;
            for (const auto& [part, shards] : shardsOn(running, 0)) {
                if (std::get<3>(part) == k) {
                    counts.push_back(shards.size());
                }
            }
            return counts;
        }

        bool allHave(std::size_t k, std::size_t shards) {
            const std::vector<std::size_t> counts = shardCounts(k);
            return counts.size() > 10 && std::ranges::min(counts) == shards;
        }
    };

private Q_SLOTS:
    void initTestCase() { setLogLevel(LogLevel::Off); }

    void raisingAPriorityStrengthensWhatIsStoredEvenOfACameraThatIsGone() {
        AdaptiveSite site(22);
        QCOMPARE(site.codeOf(0), "12,8");
        site.destroy(0);
        const std::vector<Packet> footage = must(site.read(0)).packets;
        const double radius = site.look(0).safe_radius_m();
        must(site.ask(must(commandToProtect("c0", "important", {}))));
        QVERIFY(site.soon([&] { return site.allHave(8, 16); }));
        must(site.ask(must(commandToProtect("c0", "critical", {}))));
        QVERIFY(site.soon([&] { return site.allHave(8, 20); }));
        QCOMPARE(site.codeOf(0), "12,4");
        QVERIFY(!std::ranges::contains(site.posted, proto::Alert::REDUNDANCY, &proto::Alert::kind));
        QVERIFY(
            site.soon([&] { return site.look(0).whole() && site.look(0).spare_shards() == 8; }));
        QCOMPARE_GT(site.look(0).safe_radius_m(), radius);

        // The priority and the guards outlive the catalog, and the footage all of its holders.
        site.coordinator.reset();
        site.catalog = must(openTemporaryCatalog());
        must(markForRecovery(*site.catalog));
        site.startCoordinator();
        QVERIFY(site.soon([&] { return site.look(0).guards_size() == 8 && site.look(0).whole(); }));
        QCOMPARE(site.look(0).treatment().priority(), 2U);
        for (const std::size_t holder : site.holdersOf(0)) {
            site.destroy(holder);
        }
        QVERIFY(must(site.read(0)).packets == footage);
    }

    void aLockAddsShardsToItsOwnFootageAndAGuardThatGoesIsReplaced() {
        AdaptiveSite site(23);
        proto::Command command = commandTo(proto::Command::LOCK);
        command.mutable_lock()->add_cameras("c0");
        command.mutable_lock()->set_from(toMicros(site.strand.wallTime() - 8s));
        command.mutable_lock()->set_to(toMicros(site.strand.wallTime() - 5s));
        must(site.ask(command));
        const auto guarded = [&] { return std::ranges::count(site.shardCounts(8), 20U); };
        QVERIFY(site.soon([&] { return guarded() >= 6 && site.look(0).whole(); }));
        QCOMPARE_LE(guarded(), 8);
        QCOMPARE_GT(std::ranges::count(site.shardCounts(8), 12U), 20);

        site.destroy(std::stoul(
            site.overview().nodes(static_cast<int>(site.look(0).guards(2))).id().substr(1)));
        QCOMPARE(guarded(), 0);
        QVERIFY(site.soon([&] { return guarded() >= 6; }));
        command = commandTo(proto::Command::UNLOCK);
        command.set_id(1);
        must(site.ask(command));
        QVERIFY(site.soon([&] { return site.look(0).guards().empty(); }, 10s));
    }

    void codesAreRevisitedAsTheFleetChangesAndMixFreely() {
        AdaptiveSite site(7, 3);
        must(site.ask(must(commandToProtect("c1", "critical", {}))));
        must(site.ask(must(commandToProtect("c2", {}, "lrc:4,2,1"))));
        QVERIFY(site.soon([&] { return site.codeOf(1) == "6,2" && site.codeOf(2) == "6,4"; }));
        QCOMPARE(site.codeOf(0), "6,4");
        for (int more = 0; more < 8; ++more) {
            site.start(site.addDevice({50, 8 + 0.01 * more}, false));
        }
        QVERIFY(site.soon([&] {
            return site.codeOf(0) == "12,8" && site.codeOf(1) == "12,4" &&
                   site.codeOf(2) == "lrc:4,2,1";
        }));
        site.strand.runFor(10s);
        site.destroy(site.holdersOf(2).back() < 3 ? 5 : site.holdersOf(2).back());
        QVERIFY(site.soon(
            [&] { return site.look(0).whole() && site.look(1).whole() && site.look(2).whole(); }));
        for (std::size_t camera = 0; camera < 3; ++camera) {
            const Recovered read = must(site.read(camera));
            QVERIFY(read.report.gaps.empty() && read.packets.size() > 250);
        }
        VERIFY_CONTAINS(messageOf(commandToProtect("c0", "urgent", {})),
                        "routine, important or critical");
        VERIFY_CONTAINS(messageOf(site.ask(must(commandToProtect("nobody", "critical", {})))),
                        "nobody");
    }
};

const Registration<PrioritiesTest> prioritiesTest("priorities");

} // namespace centipede::test

#include "priorities_test.moc"
