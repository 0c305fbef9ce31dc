#include "core/part/messages.hpp"
#include "core/proto/wire.pb.h"
#include "tests/support/made_up.hpp"
#include "tests/support/simulated_site.hpp"
#include "tests/support/testing.hpp"

namespace centipede::test {

using State = CameraHealth::State;

class NodeTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void whatWasAcknowledgedSurvivesAPowerCutEverywhere() {
        SimulatedSite site({});
        site.strand.runFor(7300ms);
        QVERIFY(site.finishRecording());
        for (std::size_t camera = 0; camera < site.fleet.size(); ++camera) {
            site.cutPower(camera);
        }
        for (const std::size_t holder : site.holders()) {
            site.startNode(holder);
        }
        site.strand.runFor(1s);
        QVERIFY(site.read().packets == site.recorded);
    }

    void aRunsLastPartIsSyncedAtOnce() {
        SimulatedSite site({});
        site.strand.runFor(2400ms);
        site.members[0].node->finishRecording();
        QVERIFY(site.strand.runUntil([&] { return site.status().waitingParts == 0; }, 100ms));
    }

    void everyNodeOfALargeSiteIsAssigned() {
        SimulatedSite site({.cameras = 230});
        site.strand.runFor(200ms);
        for (std::size_t node = 0; node < site.fleet.size(); ++node) {
            QCOMPARE(site.status(node).epoch, 1U);
        }
    }

    void aHolderWhoseSyncFailsAcknowledgesNothingMore() {
        SimulatedSite site({});
        const std::size_t failing = site.holders()[0];
        site.members[failing].disk.syncsFail = true;
        site.strand.runFor(1s);
        site.members[failing].disk.syncsFail = false;
        QVERIFY(!site.finishRecording());
        QVERIFY(site.status().awaitedHolders == std::vector{site.fleet[failing].id});
        QCOMPARE(site.status().waitingParts, site.status().head->sequence + 1);
        VERIFY_CONTAINS(site.coordinator->health().cameras[failing].problem, "the sync failed");
    }

    void aCameraDestroyedAtAnyMomentLosesUnderASecond() {
        for (Duration moment = 3s; moment < 3600ms; moment += 37ms) {
            SimulatedSite site({});
            site.members[0].link->setConditions({.delay = 50ms});
            site.strand.runFor(moment);
            const WallTime hit = site.strand.wallTime();
            site.cutPower(0);
            site.cutPower(site.holders()[0]);
            site.cutPower(site.holders()[1]);
            const Recovered got = site.read();
            QCOMPARE_LT(hit - got.report.captured->to, 1s);
            QVERIFY(std::ranges::equal(got.packets,
                                       std::span(site.recorded).first(got.packets.size())));
        }
    }

    void aSilentHolderDelaysNoOtherAndCatchesUpLater() {
        SimulatedSite site({});
        const std::vector<std::size_t>& holders = site.holders();
        site.members[holders[0]].link->setConditions({.down = true});
        site.strand.runFor(40s);
        const Recovered meanwhile = site.read({}, false);
        QCOMPARE_LT(meanwhile.took, 100ms);
        QCOMPARE_GE(meanwhile.packets.size() + 10, site.recorded.size());

        site.members[holders[0]].link->setConditions({});
        QVERIFY(site.finishRecording());
        site.cutPower(holders[1]);
        site.cutPower(holders[2]);
        QVERIFY(site.read().packets == site.recorded);
    }

    void theSpoolOutlivesAPowerCutOfTheCamera() {
        SimulatedSite site({});
        site.members[0].link->setConditions({.down = true});
        site.strand.runFor(10s);
        site.cutPower(0);
        const std::vector<Packet> before = site.recorded;
        site.strand.runFor(5s);
        site.startNode(0);
        site.strand.runFor(2s);
        QVERIFY(site.finishRecording());
        const Recovered got = site.read();
        QCOMPARE(got.stretches, 2U);
        QVERIFY(std::ranges::equal(std::span(got.packets).first(80), std::span(before).first(80)));
        QCOMPARE(got.report.gaps.size(), 1U);
        QCOMPARE(got.report.gaps[0].kind, Gap::Kind::NotRecorded);
    }

    void recordingNeedsNoCoordinatorEvenAfterARestart() {
        SimulatedSite site({});
        site.coordinator.reset();
        site.cutPower(0);
        site.recorded.clear();
        site.startNode(0);
        site.strand.runFor(20s);
        QVERIFY(site.finishRecording());

        site.startCoordinator();
        QVERIFY(site.coordinator->health().plan->schedule == site.plan->schedule);
        site.strand.runFor(5s);
        QCOMPARE_GE(site.recorded.size(), 200U);
        QVERIFY(site.read().packets == site.recorded);
    }

    void theCoordinatorTracksHealthByHeartbeat() {
        SimulatedSite site({});
        const auto health = [&](std::size_t camera) {
            return site.coordinator->health().cameras[camera];
        };
        site.strand.runFor(3s);
        QVERIFY(health(0).recording && !health(1).recording);
        QCOMPARE(health(0).head->run, site.status().head->run);
        QCOMPARE_GT(health(site.holders()[0]).heldBytes, 0U);

        site.members[0].link->setConditions({.down = true});
        site.strand.runFor(2s);
        QCOMPARE(health(0).state, State::Online);
        site.strand.runFor(Coordinator::silentAfter);
        QCOMPARE(health(0).state, State::Silent);
        QVERIFY(!health(0).recording);
        QCOMPARE(health(1).state, State::Online);
        site.members[0].link->setConditions({});
        QVERIFY(site.strand.runUntil([&] { return health(0).recording; }, 5s));
    }

    void theCoordinatorPlansFromWhatTheNodesReport() {
        SimulatedSite site({});
        site.coordinator.reset();
        site.catalog = must(openTemporaryCatalog());
        const Fleet reported = std::exchange(site.fleet, scatteredFleet(site.fleet.size(), 99));
        site.startCoordinator();
        QVERIFY(site.strand.runUntil([&] { return site.coordinator->health().plan != nullptr; }));
        QVERIFY(site.coordinator->health().plan->schedule ==
                must(makePlan(reported, {.code = site.settings.code})).schedule);
    }

    void oldFootageMakesRoomAndIsNotCalledLost() {
        SimulatedSite site({.keepFor = 20s, .storageBytes = 7 * 100'000});
        site.strand.runFor(3min);
        QVERIFY(site.finishRecording());
        QCOMPARE_LT(site.members[site.holders()[0]].disk.usedBytes(), 110'000U);
        const Recovered kept = site.read();
        QVERIFY(kept.report.gaps.empty());
        QCOMPARE_GT(kept.report.captured->length(), 20s);
        const Recovered asked = site.read({.from = FakeStrand::epoch + 10s});
        QCOMPARE(asked.report.gaps.size(), 1U);
        QCOMPARE(asked.report.gaps[0].kind, Gap::Kind::Expired);
    }

    void aLongBacklogNeitherBlocksLiveFootageNorIsSentTwice() {
        SimulatedSite site({.keepFor = 20s, .storageBytes = 7 * 130'000});
        const std::size_t away = site.holders()[0];
        site.cutPower(away);
        site.strand.runFor(2min);
        site.cutPower(0);
        site.startNode(0);
        std::size_t stores = 0;
        site.network.tamper = [&](const Identity&, const std::string& bytes) {
            proto::Frame frame;
            stores += frame.ParseFromString(bytes) && frame.has_store() ? 1U : 0U;
        };
        site.strand.runFor(1s);
        QCOMPARE_GT(site.status().waitingParts, 230U);
        QCOMPARE_LT(stores, 60U);

        site.startNode(away);
        QVERIFY(site.strand.runUntil([&] { return site.status().waitingParts == 0; }, 15s));
        QVERIFY(!site.strand.runUntil([&] { return site.status().waitingParts > 1; }, 1min));
    }

    void afterAnOutageTheLastSecondGoesAheadOfTheBacklog() {
        SimulatedSite site({});
        site.members[0].link->setConditions({.down = true});
        site.strand.runFor(2min);
        site.members[0].link->setConditions({.bitsPerSecond = 200'000});
        site.strand.runFor(25s);
        QCOMPARE_GT(site.status().waitingParts, 100U);
        const WallTime hit = site.strand.wallTime();
        site.cutPower(0);
        QCOMPARE_LT(hit - site.read({.from = hit - 2s}).report.captured->to, 3s);
    }

    void aStolenCameraCannotHideARunByLyingToTheCoordinator() {
        SimulatedSite site({});
        site.strand.runFor(5s);
        QVERIFY(site.finishRecording());
        site.network.tamper = [](const Identity&, std::string& bytes) {
            if (proto::Frame frame; frame.ParseFromString(bytes) && frame.report().has_head()) {
                proto::ChainHead& head = *frame.mutable_report()->mutable_head();
                head.set_sequence(head.sequence() + 1);
                head.set_run_start(toMicros(latestTime));
                head.set_end(0);
                bytes = frame.SerializeAsString();
            }
        };
        site.strand.runFor(3s);
        QVERIFY(site.read().packets == site.recorded);
    }

    void aCamerasKeyCanNeitherReadNorWriteAsAnother() {
        SimulatedSite site({});
        const std::size_t holder = site.holders()[0];
        const Credentials& stolen = site.members[site.holders()[1]].credentials;
        Sealer forger(site.fleet[0].id, stolen.key, Cipher::Aes256Gcm, site.random);
        std::array<proto::Frame, 3> frames;
        frames[0].mutable_survey()->set_camera("c0");
        frames[1].mutable_fetch()->set_run(std::string(16, 'r'));
        toMessage(must(forger.seal(madeUpPart(0, FakeStrand::epoch), {5, 3},
                                   {site.access.key.publicKey()}))
                      .shard(0),
                  *frames[2].mutable_store()->mutable_shard());
        const auto transport = site.network.join(stolen.certificate);
        for (const proto::Frame& frame : frames) {
            bool answered = false;
            bool cutOff = false;
            Channel channel(site.strand,
                            transport->dial(site.status(holder).address,
                                            {Role::Node, site.fleet[holder].id.text()}),
                            {.onMessage = [&](const proto::Frame&) { answered = true; },
                             .onClosed = [&](const Error&) { cutOff = true; }});
            channel.send(frame);
            site.strand.runFor(1s);
            QVERIFY(cutOff && !answered);
        }
        QCOMPARE(site.status(holder).refusals, 3U);
    }
};

const Registration<NodeTest> nodeTest("node");

} // namespace centipede::test

#include "node_test.moc"
