#include "core/base/log.hpp"
#include "core/live/client.hpp"
#include "core/live/wording.hpp"
#include "tests/support/live_simulation.hpp"
#include "tests/support/testing.hpp"

namespace centipede::test {

/// Delay circles, and repair under a locally repairable code.
class CirclesTest : public QObject {
    Q_OBJECT

    /// One camera, by itself, and five pairs of holders. The groups are shards 0, 1, 2 and 6, and
    /// 3, 4, 5 and 7.
    struct PairedSite : LiveSimulation {
        PairedSite()
            : LiveSimulation({.nodes = 11,
                              .code = {.n = 4, .k = 1},
                              .circleOf = [](std::size_t device) { return (device + 1) / 2; }}) {
            soon([this] { return hasCircles(); });
            proto::Command command;
            must(editSetting(command, "code", "lrc:6,2,2"));
            must(ask(command));
            strand.runFor(20s);
            destroy(0);
            strand.runFor(3s);
            holders = holdersOf(0);
            footage = must(read(0)).packets;
            network.tamper = [this](const Identity& sender, std::string& bytes) {
                proto::Frame frame;
                if (frame.ParseFromString(bytes) && !frame.combined().data().empty()) {
                    leads.insert(sender.name);
                    char& byte = frame.mutable_combined()->mutable_data()->at(3);
                    byte = static_cast<char>(forgesChunks ? ~byte : byte);
                    bytes = frame.SerializeAsString();
                }
            };
        }

        bool hasCircles() {
            std::map<std::string, std::set<std::size_t>> truths;
            std::set<std::size_t> all;
            for (std::size_t device = 1; device < devices.size(); ++device) {
                if (devices[device].node) {
                    truths[look(device).record().circle()].insert(settings.circleOf(device));
                    all.insert(settings.circleOf(device));
                }
            }
            return truths.size() == all.size() && !truths.contains("") &&
                   std::ranges::all_of(truths,
                                       [](const auto& each) { return each.second.size() == 1; });
        }

        /// Gives a holder a new card, and returns its condition once it has refilled it.
        proto::Condition refill(std::size_t shard) {
            const ShardsByPart before = shardsOn({holders[shard]}, 0);
            destroy(holders[shard]);
            start(holders[shard]);
            refilled = soon([&] { return shardsOn({holders[shard]}, 0).size() >= before.size(); });
            strand.runFor(3s);
            return look(holders[shard]).condition();
        }

        std::vector<std::size_t> holders;
        std::vector<Packet> footage;
        std::set<std::string> leads;
        bool forgesChunks = false;
        bool refilled = false;
    };

    static double readFor(const proto::Condition& done) {
        return static_cast<double>(done.repair_bytes_read()) /
               static_cast<double>(done.repair_bytes_written());
    }

    static std::set<std::string> liarsIn(const proto::Condition& done) {
        return {done.liars().begin(), done.liars().end()};
    }

private Q_SLOTS:
    void initTestCase() { setLogLevel(LogLevel::Off); }

    void circlesFollowTheNodesAsTheyComeMoveAndGo() {
        PairedSite site;
        QVERIFY(site.hasCircles());
        site.start(site.addDevice({50, 8}, false));
        site.start(site.addDevice({50, 8.01}, false));
        QVERIFY(site.soon([&] { return site.hasCircles(); }, 10s));
        site.destroy(1);
        site.settings.circleOf = [](std::size_t device) { return device % 3; };
        site.restartAll();
        QVERIFY(!site.hasCircles());
        QVERIFY(site.soon([&] { return site.hasCircles(); }));
        site.strand.runFor(3s);
        site.startCoordinator();
        QVERIFY(site.hasCircles());
    }

    void groupsAreWholeCirclesAndOnlyACombinedChunkCrosses() {
        PairedSite site;
        for (const auto& group : {std::array{0U, 1U, 2U, 6U}, std::array{3U, 4U, 5U, 7U}}) {
            std::set<std::size_t> circles;
            for (const std::size_t shard : group) {
                circles.insert(site.settings.circleOf(site.holders[shard]));
            }
            QCOMPARE(circles.size(), 2U);
        }
        const proto::Condition done = site.refill(4);
        QVERIFY(site.refilled && done.liars().empty());
        QCOMPARE(site.leads.size(), 1U);
        // One shard from its own circle, and one chunk from the other.
        QCOMPARE_LT(readFor(done), 2.4);
        QCOMPARE_LT(done.repair_bytes_crossed(), done.repair_bytes_read() * 6 / 10);
        QCOMPARE_GT(readFor(site.refill(9)), 5);
        for (const std::size_t shard : {3U, 5U, 0U, 8U}) {
            site.destroy(site.holders[shard]);
        }
        QVERIFY(must(site.read(0)).packets == site.footage);
    }

    void aForgedChunkIsCaughtAndItsLeadNamed_data() {
        QTest::addColumn<bool>("moved");
        QTest::newRow("by its signed hash") << false;
        QTest::newRow("after the holders have moved") << true;
    }

    void aForgedChunkIsCaughtAndItsLeadNamed() {
        QFETCH(const bool, moved);
        PairedSite site;
        if (moved) {
            // The rest of the group is now one circle, for which the camera signed no chunk.
            site.settings.circleOf = [alone = site.holders[4]](std::size_t device) {
                return device == alone ? 1U : 0U;
            };
            site.restartAll();
            QVERIFY(site.soon([&] { return site.hasCircles(); }));
            QCOMPARE_LT(readFor(site.refill(4)), 1.3);
            QVERIFY(site.refilled);
        }
        site.forgesChunks = true;
        const proto::Condition done = site.refill(4);
        QVERIFY(site.refilled && site.leads.size() == 1);
        QVERIFY(liarsIn(done) == site.leads);
        const auto alert =
            std::ranges::find(site.posted, proto::Alert::FORGERY, &proto::Alert::kind);
        QVERIFY(alert != site.posted.end());
        QCOMPARE(alert->cameras(0), *site.leads.begin());
        QVERIFY(site.isWhole(0));
    }

    void pastAHolderThatForgesEverythingTheGlobalParitiesServe() {
        for (const std::size_t shard : {3U, 5U, 7U}) {
            PairedSite site;
            site.devices[site.holders[shard]].link->setConditions({.forges = true});
            const proto::Condition done = site.refill(4);
            QVERIFY(site.refilled);
            QVERIFY(liarsIn(done) == std::set{LiveSimulation::idOf(site.holders[shard])});
            QCOMPARE_GT(readFor(done), 6);
        }
    }

    void aLossPastAGroupsMeansIsAGapThoughKHoldersStand() {
        PairedSite site;
        const double whole = site.look(0).safe_radius_m();
        QCOMPARE(site.look(0).spare_shards(), 3);
        for (const std::size_t shard : {3U, 4U, 5U}) {
            site.cutPower(site.holders[shard]);
        }
        QVERIFY(must(site.read(0)).packets == site.footage);
        site.strand.runFor(5s);
        QCOMPARE(site.look(0).spare_shards(), 0);
        QCOMPARE_LT(site.look(0).safe_radius_m(), whole);
        site.cutPower(site.holders[7]);
        const Recovered left = must(site.read(0));
        QVERIFY(!left.report.gaps.empty() && left.packets.size() < site.footage.size() / 2);
    }
};

const Registration<CirclesTest> circlesTest("circles");

} // namespace centipede::test

#include "circles_test.moc"
