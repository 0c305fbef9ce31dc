#include "core/base/log.hpp"
#include "core/healing/stock.hpp"
#include "core/live/client.hpp"
#include "core/node/messages.hpp"
#include "core/planning/safety.hpp"
#include "tests/support/live_simulation.hpp"
#include "tests/support/testing.hpp"

#include <ranges>

namespace centipede::test {

class HealingTest : public QObject {
    Q_OBJECT

    static bool hasAlert(LiveSimulation& site, proto::Alert::Kind kind, std::string_view words) {
        return std::ranges::any_of(site.overview().alerts(), [&](const proto::Alert& alert) {
            return alert.kind() == kind && alert.cleared() == 0 && alert.text().contains(words);
        });
    }

    static std::uint64_t rebuiltBy(LiveSimulation& site) {
        std::uint64_t shards = 0;
        for (const LiveSimulation::Device& device : site.devices) {
            shards += device.node ? device.node->status().rebuiltShards : 0;
        }
        return shards;
    }

    static void lockFirstSeconds(LiveSimulation& site, Duration length) {
        proto::Command command = commandTo(proto::Command::LOCK);
        command.mutable_lock()->add_cameras("c0");
        command.mutable_lock()->set_from(toMicros(FakeStrand::epoch));
        command.mutable_lock()->set_to(
            toMicros(site.devices[0].recorded.front().captured + length));
        must(site.ask(command));
    }

private Q_SLOTS:
    void initTestCase() { setLogLevel(LogLevel::Off); }

    void aHolderThatIsBrieflyAwayCatchesUpFromTheSpool() {
        LiveSimulation site({});
        const std::vector<std::size_t> holders = site.holdersOf(0);
        site.cutPower(holders[0]);
        site.strand.runFor(5s);
        QVERIFY(hasAlert(site, proto::Alert::SILENT, "fallen silent"));
        site.start(holders[0]);
        QVERIFY(site.soon(
            [&] { return site.isWhole(0) && !hasAlert(site, proto::Alert::SILENT, ""); }));
        QCOMPARE(site.holdersOf(0), holders);
        QCOMPARE_LE(rebuiltBy(site), 2U);
        QCOMPARE(std::ranges::count(site.posted, proto::Alert::SILENT, &proto::Alert::kind), 2);
    }

    void theFootageOfACameraThatIsGoneOutlivesAllItsHolders() {
        LiveSimulation site({.nodes = 13});
        site.strand.runFor(10s);
        site.destroy(0);
        const std::vector<Packet> footage = must(site.read(0)).packets;
        const std::vector<std::size_t> first = site.holdersOf(0);
        for (std::size_t at = 0; at < first.size(); ++at) {
            site.destroy(first[at]);
            QVERIFY(at % 2 == 0 || site.soon([&] { return site.isWhole(0); }));
        }
        QCOMPARE_GT(footage.size(), 90U);
        QVERIFY(must(site.read(0)).packets == footage);
    }

    void theRadiusShownIsOfTheShardsReallyStoredAndRepairKeepsToItsRate() {
        LiveSimulation site(
            {.policy = {.replaceAfter = 8s, .repairBitsPerSecond = 40e3, .settleFor = 1s}});
        site.strand.runFor(60s);
        site.destroy(0);
        std::vector<std::size_t> holders = site.holdersOf(0);
        site.destroy(holders[0]);
        site.destroy(holders[1]);
        QVERIFY(site.soon([&] { return site.look(0).missing_shards() > 0; }));
        const SteadyTime began = site.strand.now();
        QCOMPARE(site.look(0).spare_shards(), 0);
        QCOMPARE(site.look(0).safe_radius_m(), 0);
        QVERIFY(hasAlert(site, proto::Alert::REDUNDANCY, "can spare none"));
        holders = site.holdersOf(0);

        // A restart in the middle costs it nothing that it has done.
        QVERIFY(
            site.soon([&] { return site.devices[holders[0]].node->status().rebuiltShards >= 48; }));
        const std::size_t done = site.shardsOn({holders[0]}, 0).size();
        const double read =
            static_cast<double>(site.look(holders[0]).condition().repair_bytes_read());
        QCOMPARE_LT(8 * read / toSeconds(site.strand.now() - began), 1.6 * 40e3);
        site.cutPower(holders[0]);
        site.start(holders[0]);
        QVERIFY(
            site.soon([&] { return site.isWhole(0) && site.look(0).spare_shards() == 2; }, 10min));
        QCOMPARE(site.devices[holders[0]].node->status().rebuiltShards,
                 site.shardsOn({holders[0]}, 0).size() - done);
        std::vector<GeoPoint> positions;
        for (const std::size_t holder : holders) {
            positions.push_back({site.look(holder).record().facts().lat(),
                                 site.look(holder).record().facts().lon()});
        }
        QCOMPARE(site.look(0).safe_radius_m(), smallestDiscCovering(positions, 3).radiusM);
    }

    void footageMostAtRiskIsRebuiltFirstAndALossStopsNothing() {
        LiveSimulation site(
            {.policy = {.replaceAfter = 1h, .repairBitsPerSecond = 20e3, .settleFor = 1s}});
        const std::vector<std::size_t> holders = site.holdersOf(0);
        // Each start begins a file, so the three files are three times.
        for (int file = 0; file < 3; ++file) {
            site.strand.runFor(10s);
            for (const std::size_t holder : holders) {
                site.cutPower(holder);
                site.start(holder);
            }
        }
        site.destroy(0);
        site.strand.runFor(3s);
        const auto before = site.shardsOn(holders, 0);
        for (const auto& [holder, file] : {std::pair{1U, 1}, {2U, 1}, {1U, 2}}) {
            site.cutPower(holders[holder]);
            QCOMPARE(
                site.devices[holders[holder]].disk.files.erase(fmt::format("held-{:08}.log", file)),
                1U);
        }
        site.destroy(holders[0]);
        std::ranges::for_each(holders | std::views::take(3),
                              [&](std::size_t holder) { site.start(holder); });
        const auto damaged = site.shardsOn(holders, 0);
        QVERIFY(site.soon([&] { return !site.shardsOn({holders[0]}, 0).empty(); }));
        for (const auto& [part, shards] : site.shardsOn({holders[0]}, 0)) {
            QCOMPARE(damaged.at(part).size(), 3U);
        }
        QVERIFY(site.soon([&] { return site.isWhole(0) && site.look(0).whole(); }, 10min));
        QCOMPARE(std::ssize(before) - std::ssize(site.shardsOn({holders[0]}, 0)),
                 site.look(0).lost_parts());
        QCOMPARE_GT(site.look(0).lost_parts(), 10U);
    }

    void retiringANodeMovesLittleAndKeepsItUntilItsShardsAreElsewhere() {
        LiveSimulation site({.nodes = 20, .cameras = 6});
        site.strand.runFor(10s);
        std::vector<std::vector<std::size_t>> before;
        for (std::size_t camera = 0; camera < 6; ++camera) {
            before.push_back(site.holdersOf(camera));
        }
        const std::size_t leaving = before[0][0];
        must(site.ask(commandTo(proto::Command::RETIRE, LiveSimulation::idOf(leaving))));
        QCOMPARE(site.look(leaving).standing(), proto::Overview::Node::RETIRING);
        QVERIFY(site.soon(
            [&] { return site.look(leaving).standing() == proto::Overview::Node::RETIRED; }));
        site.destroy(leaving);
        std::size_t moved = 0;
        for (std::size_t camera = 0; camera < 6; ++camera) {
            QVERIFY(site.isWhole(camera));
            moved += static_cast<std::size_t>(
                std::ranges::count_if(site.holdersOf(camera), [&](std::size_t holder) {
                    return !std::ranges::contains(before[camera], holder);
                }));
        }
        QCOMPARE_LT(moved, 15U);
    }

    void aFlippedBitIsFoundReportedAndRewritten() {
        LiveSimulation site({});
        site.strand.runFor(10s);
        const std::size_t holder = site.holdersOf(0)[2];
        std::string& bytes = site.devices[holder].disk.files.at("held-00000001.log")->bytes;
        bytes[bytes.size() / 2] ^= '\x10';
        QVERIFY(!site.isWhole(0));
        QVERIFY(site.soon([&] {
            return site.isWhole(0) && hasAlert(site, proto::Alert::DISK, "damaged 1 shard");
        }));
    }

    void retentionByAgeSparesWhatIsLocked() {
        LiveSimulation site({.policy = {.expireAfter = 40s, .replaceAfter = 8s, .settleFor = 1s}});
        site.strand.runFor(3s);
        lockFirstSeconds(site, 2s);
        site.strand.runFor(150s);
        const std::vector<Packet>& recorded = site.devices[0].recorded;
        Recovered kept = must(site.read(0));
        QVERIFY(kept.packets.front() == recorded.front());
        QCOMPARE_GT(kept.packets.size(), 400U);
        QCOMPARE_LT(kept.packets.size(), 800U);
        QCOMPARE(kept.report.gaps.front().kind, Gap::Kind::Expired);

        proto::Command release = commandTo(proto::Command::UNLOCK);
        release.set_id(1);
        must(site.ask(release));
        site.strand.runFor(3s);
        QCOMPARE_GT(must(site.read(0)).packets.front().captured, site.strand.wallTime() - 70s);
    }

    void aFullDiskDropsTheOldestUnlockedFootageAndSaysSo() {
        LiveSimulation site({});
        const std::size_t holder = site.holdersOf(0)[0];
        for (int file = 0; file < 3; ++file) {
            site.strand.runFor(10s);
            site.cutPower(holder);
            site.start(holder);
        }
        lockFirstSeconds(site, 2s);
        site.strand.runFor(2s);
        MemoryDisk& disk = site.devices[holder].disk;
        disk.capacity = disk.usedBytes() + 100;
        QVERIFY(site.strand.runUntil([&] { return !disk.files.contains("held-00000002.log"); }));
        site.strand.runFor(50ms);
        VERIFY_CONTAINS(site.look(holder).condition().disk_problem(), "disk is full");
        QVERIFY(site.soon([&] { return hasAlert(site, proto::Alert::DISK, "disk is full"); }));
        QVERIFY(disk.files.contains("held-00000001.log") &&
                !disk.files.contains("held-00000002.log") &&
                disk.files.contains("held-00000003.log"));
        QVERIFY(
            site.strand.runUntil([&] { return site.devices[0].node->status().waitingParts == 0; }));
    }

    void aBootIn1970KeepsOrderAndDeletesNothing() {
        LiveSimulation site({.policy = {.expireAfter = 1h, .replaceAfter = 60s, .settleFor = 1s}});
        site.strand.runFor(5s);
        site.coordinator.reset();
        for (std::size_t device = 0; device < site.devices.size(); ++device) {
            site.devices[device].clock.skew = -FakeStrand::epoch.time_since_epoch();
            site.cutPower(device);
        }
        const std::size_t before = site.devices[0].recorded.size();
        site.strand.runFor(100s);
        for (std::size_t device = 0; device < site.devices.size(); ++device) {
            site.start(device);
        }
        site.strand.runFor(10s);
        site.startCoordinator();
        site.strand.runFor(15s);
        QVERIFY(hasAlert(site, proto::Alert::CLOCK, "behind"));
        site.devices[site.holdersOf(0)[0]].clock.skew = 48h;
        site.strand.runFor(5s);
        QVERIFY(site.soon([&] { return site.isWhole(0); }));

        const Recovered footage = must(site.read(0));
        const std::vector<Packet>& recorded = site.devices[0].recorded;
        std::vector<std::ptrdiff_t> order;
        for (const Packet& packet : footage.packets) {
            order.push_back(std::ranges::find(recorded, packet.data, &Packet::data) -
                            recorded.begin());
        }
        QVERIFY(std::ranges::is_sorted(order) && order.front() == 0 &&
                std::ranges::contains(order, before));
        QCOMPARE(footage.report.uncertain.size(), 1U);
        QCOMPARE_LT(std::chrono::abs(footage.packets.back().captured - site.strand.wallTime()), 3s);
    }

    void aNodeThatCannotBeReachedRecordsButHoldsNothing() {
        LiveSimulation site({.nodes = 7});
        const std::size_t hidden = site.addDevice({48.2, 11.2}, true);
        site.devices[hidden].settings.advertised = Endpoint{"fake", 9};
        site.start(hidden);
        site.strand.runFor(20s);
        VERIFY_CONTAINS(site.look(hidden).unfit(), "cannot be reached at fake:9");
        QVERIFY(hasAlert(site, proto::Alert::UNREACHABLE, "cannot be reached"));
        QVERIFY(!std::ranges::contains(site.holdersOf(0), hidden));
        QCOMPARE_GT(must(site.read(hidden)).packets.size(), 100U);
    }

    void thePlannerUsesWhatTheNodesReport() {
        LiveSimulation site({.nodes = 12, .cameras = 12});
        const auto slotsOf = [&](std::size_t device) { return site.look(device).slots(); };
        site.devices[1].settings.camera.linkBitsPerSecond = 1e6;
        site.devices[2].settings.power = [] {
            return Power{.batterySeconds = 300, .onBattery = true};
        };
        site.devices[3].settings.camera.position = {48.5, 11.5};
        site.devices[4].settings.camera.storageBytes = 1e9;
        for (std::size_t device = 0; device < site.devices.size(); ++device) {
            Camera& camera = site.devices[device].settings.camera;
            camera.storageBytes = camera.storageBytes.value_or(1e11);
            camera.linkBitsPerSecond = camera.linkBitsPerSecond.value_or(1e8);
            site.cutPower(device);
            site.start(device);
        }
        QVERIFY(site.soon([&] { return slotsOf(2) == 0; }));
        VERIFY_CONTAINS(site.look(2).unfit(), "battery");
        QVERIFY(slotsOf(1) < slotsOf(5) / 2 && slotsOf(4) < slotsOf(5) / 2);
        QCOMPARE(site.look(3).record().facts().lat(), 48.5);
    }

    void neighboursLostTogetherRaiseAnAreaAndLockTheirLastMinutes() {
        LiveSimulation site(
            {.nodes = 12, .policy = {.expireAfter = 40s, .replaceAfter = 8s, .settleFor = 1s}});
        std::vector<std::size_t> street;
        for (const double lon : {11.2, 11.201, 11.202}) {
            site.start(street.emplace_back(site.addDevice({48.2, lon}, true)));
        }
        site.strand.runFor(20s);
        std::ranges::for_each(street, [&](std::size_t device) { site.destroy(device); });
        QVERIFY(site.soon([&] { return hasAlert(site, proto::Alert::AREA, "3 neighbours"); }));
        const proto::Alert area =
            *std::ranges::find(site.posted, proto::Alert::AREA, &proto::Alert::kind);
        QCOMPARE_LT(distanceM({area.lat(), area.lon()}, {48.2, 11.201}), 1);
        site.strand.runFor(120s);
        QCOMPARE_GT(must(site.read(street[1])).packets.size(), 140U);
        QVERIFY(site.isWhole(street[1]));
    }

    void footageFromWhenThereWasOneHolderOutlivesIt() {
        LiveSimulation site({.nodes = 2, .code = {}});
        site.strand.runFor(10s);
        const std::size_t early = site.devices[0].recorded.size();
        for (const double lon : {11.2, 11.21, 11.22, 11.23}) {
            site.start(site.addDevice({48.2, lon}, false));
        }
        site.strand.runFor(60s);
        QCOMPARE_GT(site.look(0).safe_radius_m(), 0);
        site.destroy(1);
        const Recovered footage = must(site.read(0));
        QVERIFY(footage.report.gaps.empty() && footage.packets.size() > early);
        QVERIFY(footage.packets.front() == site.devices[0].recorded.front());
    }

    void anAreaTakesInAllThatFellAmongCloseNeighbours() {
        LiveSimulation site({.nodes = 6});
        const LocalPlane plane({48.2, 11.2});
        std::vector<std::size_t> inside;
        for (int spot = 0; spot < 36; ++spot) {
            const int row = spot / 6;
            const Point at{100.0 * (spot % 6) - 250, 100.0 * row - 250};
            const std::size_t device = site.addDevice(plane.toGlobe(at), false);
            site.start(device);
            inside.insert(inside.end(), std::hypot(at.x, at.y) < 200 ? 1 : 0, device);
        }
        site.strand.runFor(5s);
        std::ranges::for_each(inside, [&](std::size_t device) { site.destroy(device); });
        QVERIFY(
            site.soon([&] { return hasAlert(site, proto::Alert::AREA, "12 neighbours"); }, 20s));
    }

    void theCatalogIsRebuiltFromTheNodes() {
        LiveSimulation site({.nodes = 10, .cameras = 3});
        site.strand.runFor(6s);
        lockFirstSeconds(site, 2s);
        site.destroy(1);
        must(site.ask(commandTo(proto::Command::REVOKE, "c9")));
        site.strand.runFor(30s);
        const std::vector<std::size_t> holders = site.holdersOf(1);
        const std::vector<Packet> footage = must(site.read(1)).packets;
        site.access.directory = site.coordinator->directory();
        site.coordinator.reset();
        site.catalog = must(openTemporaryCatalog());
        const std::size_t recorded = site.devices[0].recorded.size();
        site.strand.runFor(10s);
        QVERIFY(must(site.read(1)).packets == footage);
        QCOMPARE_GT(must(site.read(0)).packets.size(), recorded + 80);

        must(markForRecovery(*site.catalog));
        site.startCoordinator();
        QVERIFY(site.soon([&] { return !site.overview().recovering(); }));
        site.access.directory.clear();
        QVERIFY(site.soon([&] { return site.look(1).whole(); }));
        QCOMPARE(site.holdersOf(1), holders);
        QVERIFY(must(site.read(1)).packets == footage);
        QCOMPARE(site.overview().charter().locks_size(), 1);
        QVERIFY(site.look(9).state() != proto::Overview::Node::ONLINE);
    }

    void holdersThatMissTheRebuildStillBringTheirFootage() {
        LiveSimulation site({.nodes = 10});
        site.strand.runFor(6s);
        site.destroy(0);
        site.strand.runFor(1s);
        const std::vector<Packet> footage = must(site.read(0)).packets;
        const std::vector<std::size_t> holders = site.holdersOf(0);
        site.coordinator.reset();
        std::ranges::for_each(holders, [&](std::size_t holder) { site.cutPower(holder); });
        site.catalog = must(openTemporaryCatalog());
        must(markForRecovery(*site.catalog));
        site.startCoordinator();
        QVERIFY(site.soon([&] { return !site.overview().recovering(); }));
        std::ranges::for_each(holders, [&](std::size_t holder) { site.start(holder); });
        site.strand.runFor(20s);
        QVERIFY(site.isWhole(0) && must(site.read(0)).packets == footage);
    }

    void aStaggeredReturnFromABlackoutMovesNothing() {
        LiveSimulation site({});
        const std::vector<std::size_t> holders = site.holdersOf(0);
        for (std::size_t device = 0; device < site.devices.size(); ++device) {
            site.cutPower(device);
        }
        site.strand.runFor(60s);
        for (std::size_t device = 0; device < site.devices.size(); ++device) {
            site.start(device);
            site.strand.runFor(900ms);
        }
        site.strand.runFor(10s);
        QCOMPARE(site.holdersOf(0), holders);
    }

    void aDrillOnlyRefusesToUseTheNodesInside() {
        LiveSimulation site({});
        site.strand.runFor(6s);
        std::set<CameraId> inside;
        for (const std::size_t holder : site.holdersOf(0)) {
            inside.emplace(LiveSimulation::idOf(holder));
            QCOMPARE(must(site.read(0, nullptr, inside)).packets.empty(), inside.size() > 2);
        }
        QVERIFY(site.isWhole(0) && site.overview().alerts().empty());
    }
};

const Registration<HealingTest> healingTest("healing");

} // namespace centipede::test

#include "healing_test.moc"
