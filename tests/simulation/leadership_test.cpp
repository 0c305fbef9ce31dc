// CENTIPEDE_SEEDS=FIRST-LAST runs other seeds of the storm, or replays one.

#include "core/base/log.hpp"
#include "core/base/parallel.hpp"
#include "core/live/client.hpp"
#include "core/live/services.hpp"
#include "core/node/messages.hpp"
#include "tests/simulation/leader_storm.hpp"
#include "tests/support/testing.hpp"

#include <ranges>

namespace centipede::test {

class LeadershipTest : public QObject {
    Q_OBJECT

    static std::vector<Epoch> epochsOf(const LiveSimulation& site) {
        std::vector<Epoch> epochs;
        for (const LiveSimulation::Device& device : site.devices) {
            epochs.push_back(device.node ? device.node->status().epoch : 0);
        }
        return epochs;
    }

    static GeoPoint positionOf(LiveSimulation& site, std::size_t device) {
        const proto::CameraFacts facts = site.look(device).record().facts();
        return {facts.lat(), facts.lon()};
    }

    static bool isAlerted(LiveSimulation& site, std::string_view words) {
        return std::ranges::any_of(site.overview().alerts(), [&](const proto::Alert& alert) {
            return alert.kind() == proto::Alert::REPLICAS && alert.cleared() == 0 &&
                   alert.text().contains(words);
        });
    }

private Q_SLOTS:
    void initTestCase() {
        setLogLevel(qEnvironmentVariableIsSet("CENTIPEDE_VERBOSE") ? LogLevel::Debug
                                                                   : LogLevel::Off);
    }

    void nodesFollowALeaderThatVanishesWithoutAWord() {
        ReplicatedSimulation site({});
        ReplicatedSimulation::Home& first = *site.leader();
        first.link->setConditions({.down = true});
        first.line.cut = true;
        const SteadyTime cut = site.strand.now();
        QVERIFY(site.strand.runUntil([&] {
            return site.leader() != nullptr && site.leader() != &first &&
                   std::ranges::all_of(site.leader()->coordinator->health().cameras,
                                       [](const auto& camera) {
                                           return camera.state == CameraHealth::State::Online;
                                       });
        }));
        QCOMPARE_LT(site.strand.now() - cut, 5s);
        site.strand.runFor(15s);
        QVERIFY(!std::ranges::contains(site.overview().alerts(), proto::Alert::AREA,
                                       &proto::Alert::kind));
        QCOMPARE(providersOf(site.overview(), Service::Coordinator).front().state, "absent");
        VERIFY_FAILS(site.ask(commandTo(proto::Command::FORGET_COORDINATOR, "fake:2")),
                     "is running");
        must(site.ask(commandTo(proto::Command::FORGET_COORDINATOR, "fake:1")));
        QCOMPARE(providersOf(site.overview(), Service::Coordinator).size(), 2U);
    }

    void aNodeThatNeverHeardOfTheLeaderIsToldWhereItIs() {
        ReplicatedSimulation site({});
        site.cutPower(0);
        ReplicatedSimulation::Home& newest = site.addHome(*site.homes.front().own);
        site.open(newest);
        QVERIFY(site.soon([&] { return site.overview().replication().present_size() == 4; }));
        std::ranges::for_each(site.homes | std::views::take(3), ReplicatedSimulation::kill);
        QVERIFY(site.soon([&] { return site.leader() == &newest; }));
        site.start(0);
        QVERIFY(site.soon(
            [&] {
                return newest.coordinator->health().cameras[0].state == CameraHealth::State::Online;
            },
            15s));
    }

    void aMinorityChangesNoScheduleAndRecordingGoesOn() {
        ReplicatedSimulation site({.nodes = 10});
        QVERIFY(site.soon([&] { return site.isWhole(0) && !site.overview().planning(); }));
        const std::vector<std::size_t> holders = site.holdersOf(0);
        const std::vector<std::size_t> replicas = site.replicas();
        const std::size_t lost = *std::ranges::find_if_not(
            holders, [&](std::size_t holder) { return std::ranges::contains(replicas, holder); });
        site.leader()->frozen = true;
        site.cutPower(replicas[0]);
        site.cutPower(replicas[1]);
        site.destroy(lost);
        const std::vector<Epoch> before = epochsOf(site);
        const std::uint64_t sealed = site.devices[0].node->status().sealedParts;
        site.strand.runFor(40s);
        QCOMPARE(epochsOf(site), before);
        QCOMPARE(site.holdersOf(0), holders);
        QCOMPARE_GT(site.devices[0].node->status().sealedParts, sealed + 70);

        site.leader()->frozen = false;
        QVERIFY(site.soon([&] { return site.leader() == nullptr; }));
        site.start(replicas[0]);
        site.start(replicas[1]);
        QVERIFY(site.soon([&] { return site.isSettled() && site.isWhole(0); }));
        QVERIFY(must(site.read(0)).report.gaps.empty());
    }

    void aLostReplicaGoesToTheFarthestNodeWithAGoodLink() {
        ReplicatedSimulation site({.nodes = 10});
        const std::vector<std::size_t> replicas = site.replicas();
        std::map<double, std::size_t, std::greater<>> byDistance;
        for (std::size_t device = 1; device < site.devices.size(); ++device) {
            if (!std::ranges::contains(replicas, device)) {
                byDistance[std::min(
                    distanceM(positionOf(site, device), positionOf(site, replicas[1])),
                    distanceM(positionOf(site, device), positionOf(site, replicas[2])))] = device;
            }
        }
        site.devices[byDistance.begin()->second].link->setConditions({.delay = 150ms});
        site.strand.runFor(5s);
        site.destroy(replicas[0]);
        QVERIFY(site.soon([&] { return site.isSettled(); }, 20s));
        QVERIFY(std::ranges::contains(site.replicas(), std::next(byDistance.begin())->second));
    }

    void withNoSuccessorItRaisesAnAlertAndWaits() {
        ReplicatedSimulation site({.nodes = 4, .code = {.n = 3, .k = 2}});
        const double radius = *catalogRadiusM(site.overview());
        QCOMPARE_GT(radius, 10);
        std::vector<double> destroyed{0, 1, 0.5, 0};
        QCOMPARE(chanceOfLosingMajority(site.overview(), destroyed), 0.5);
        site.cutPower(1);
        QVERIFY(site.soon([&] { return isAlerted(site, "2 of its 3 replicas. No other node"); }));
        QCOMPARE_LT(*catalogRadiusM(site.overview()), 1);
        VERIFY_FAILS(site.replicate(5), "\"c1\" cannot: it does not report");
        VERIFY_FAILS(site.replicate(4), "3, 5 or 7");
        site.start(1);
        QVERIFY(site.soon([&] { return site.isSettled() && !isAlerted(site, ""); }));
        QCOMPARE(catalogRadiusM(site.overview()), radius);
    }

    void replicasAreAddedBarredAndRevokedWithoutLosingTheMajority() {
        ReplicatedSimulation site({});
        const ReplicatedSimulation::Home* leader = site.leader();
        must(site.replicate(5));
        QVERIFY(site.soon([&] { return site.isSettled() && site.replicas().size() == 5; }));
        must(site.replicate(3));
        QVERIFY(site.soon([&] { return site.isSettled() && site.replicas().size() == 3; }));
        const std::vector<std::size_t> before = site.replicas();
        proto::Command command = commandTo(proto::Command::REPLICATE);
        command.add_barred(LiveSimulation::idOf(before[0]));
        must(site.ask(command));
        QVERIFY(site.soon([&] {
            return site.isSettled() && !std::ranges::contains(site.replicas(), before[0]);
        }));
        must(site.ask(commandTo(proto::Command::REVOKE, LiveSimulation::idOf(before[1]))));
        site.cutPower(before[1]);
        QVERIFY(site.soon([&] { return site.isSettled(); }, 6s));
        QCOMPARE(site.leader(), leader);
    }

    void aRevokedReplicaThatTheMajorityNeedsStaysUntilItsSuccessorVotes() {
        ReplicatedSimulation site({});
        const ReplicatedSimulation::Home* leader = site.leader();
        const std::vector<std::size_t> before = site.replicas();
        site.destroy(before[0]);
        site.strand.runFor(2s);
        must(site.ask(commandTo(proto::Command::REVOKE, LiveSimulation::idOf(before[1]))));
        site.strand.runFor(25s);
        site.cutPower(before[1]);
        QVERIFY(site.soon([&] { return site.isSettled(); }, 5s));
        QCOMPARE(site.leader(), leader);
    }

    void aHomeThatLostItsCatalogRejoinsAndNeverServesAlone() {
        ReplicatedSimulation site({});
        ReplicatedSimulation::Home& home = site.homes[2];
        ReplicatedSimulation::kill(home);
        home.own = must(openTemporaryCatalog());
        site.open(home);
        VERIFY_FAILS(home.seat->abandonReplicas(), "another coordinator leads");
        home.line.cut = true;
        VERIFY_FAILS(home.seat->tend(), "its own catalog is lost");
        home.line.cut = false;
        QVERIFY(site.soon([&] { return must(readCharter(*home.own)).replication().in_use(); }));
        QCOMPARE(home.terms, 0U);
    }

    void aHomeThatWasGivenUpForLostYields_data() {
        QTest::addColumn<bool>("apart");
        QTest::newRow("before it serves") << false;
        QTest::newRow("once it hears of the other") << true;
    }

    void aHomeThatWasGivenUpForLostYields() {
        QFETCH(const bool, apart);
        ReplicatedSimulation site({});
        ReplicatedSimulation::Home& heir = site.homes[0];
        ReplicatedSimulation::Home& other = site.homes[1];
        must(site.replicate(0));
        QVERIFY(site.soon([&] { return site.replicas().empty() && site.leader() == &heir; }));
        ReplicatedSimulation::kill(heir);
        ReplicatedSimulation::kill(other);
        site.open(other);
        must(other.seat->abandonReplicas());
        QVERIFY(site.soon([&] { return site.replicate(3).has_value(); }));
        QVERIFY(site.soon([&] { return site.isSettled(); }));
        const std::vector<std::size_t> replicas = site.replicas();
        const std::uint64_t version = site.overview().charter().version();

        const std::size_t terms = heir.terms;
        heir.line.cut = apart;
        site.open(heir);
        site.strand.runFor(1s);
        if (apart) {
            must(site.ask(commandTo(proto::Command::RETIRE, "c0")));
            QCOMPARE(must(readCharter(*heir.own)).retired_size(), 1);
            QCOMPARE_LT(must(readCharter(*heir.own)).version(), version);
        }
        heir.line.cut = false;
        QVERIFY(site.soon([&] { return site.overview().replication().present_size() == 3; }));
        QCOMPARE(heir.terms, terms + (apart ? 1 : 0));
        QCOMPARE(site.replicas(), replicas);
    }

    void theCatalogMovesBackToOneCoordinatorAndOutAgain() {
        ReplicatedSimulation site({});
        must(site.ask(commandTo(proto::Command::HAND_OVER)));
        QVERIFY(
            site.soon([&] { return site.leader() != nullptr && site.leader() != &site.homes[0]; }));
        ReplicatedSimulation::Home* heir = site.leader();
        must(site.ask(commandTo(proto::Command::INVITE_USER, "clerk")));
        const std::size_t terms = site.homes[0].terms + site.homes[1].terms + site.homes[2].terms;
        const std::uint64_t entries = must(site.replicate(0)).overview().audit_length();
        QVERIFY(site.soon([&] { return site.replicas().empty(); }));
        site.strand.runFor(30s);
        QCOMPARE(site.leader(), heir);
        QCOMPARE(site.homes[0].terms + site.homes[1].terms + site.homes[2].terms, terms + 1);
        QCOMPARE_GT(must(heir->own->list("audit/")).size(), entries);

        must(site.replicate(3));
        QVERIFY(site.soon(
            [&] { return site.isSettled() && site.overview().replication().present_size() == 3; }));
        ReplicatedSimulation::kill(*site.leader());
        QCOMPARE_GT(site.overview().audit_length(), entries);
    }

    void replicasThatAreGoneForGoodAreGivenUp() {
        ReplicatedSimulation site({});
        ReplicatedSimulation::Home& home = site.homes[2];
        ReplicatedSimulation::kill(home);
        site.open(home);
        VERIFY_FAILS(home.seat->abandonReplicas(), "another coordinator leads");
        ReplicatedSimulation::kill(home);
        must(site.ask(commandTo(proto::Command::RETIRE, "c0")));
        site.strand.runFor(1s);
        const std::vector<std::size_t> replicas = site.replicas();
        site.destroy(replicas[0]);
        site.destroy(replicas[1]);
        QVERIFY(site.soon([&] { return site.leader() == nullptr; }));
        site.open(home);
        must(home.seat->abandonReplicas());
        QVERIFY(site.soon([&] { return !site.overview().recovering() && site.isSettled(); }));
        QCOMPARE(site.leader(), &home);
        // The nodes knew of that, and this home did not.
        QCOMPARE(site.overview().charter().retired_size(), 1);
    }

    void aNodeKeepsItsIdentityAtANewAddressAndItsLinksAreMeasured() {
        LiveSimulation site({});
        const std::vector<std::size_t> holders = site.holdersOf(0);
        const Endpoint moved{"elsewhere", 7};
        site.cutPower(holders[1]);
        site.devices[holders[1]].settings.listenOn = moved;
        site.start(holders[1]);
        site.devices[holders[1]].link->setConditions({.delay = 40ms});
        QVERIFY(site.soon([&] {
            return linkIn(site.look(0).condition(), 2).grade() == LinkQuality::Grade::Fair;
        }));
        QCOMPARE(linkIn(site.look(0).condition(), 2).roundTrip, 82ms);
        QCOMPARE(linkIn(site.look(0).condition(), 1).roundTrip, 2ms);
        QCOMPARE(site.holdersOf(0), holders);
        QCOMPARE(providersOf(site.overview(), Service::Holder)[holders[1]].address, moved);
        QCOMPARE(providersOf(site.overview(), Service::Camera).size(), 1U);
    }

    void noAcknowledgedWriteIsLostInAStorm() {
        const QStringList seeds = qEnvironmentVariable("CENTIPEDE_SEEDS", "1-40").split('-');
        const std::uint64_t first = seeds.front().toULongLong();
        must(runInParallel(seeds.back().toULongLong() - first + 1,
                           [&](std::size_t index) { return runLeaderStorm(first + index); }));
    }

    void withoutTheFenceOneIs() {
        std::uint64_t seed = 1;
        while (seed < 20 && !messageOf(runLeaderStorm(seed, true)).contains("is lost")) {
            ++seed;
        }
        VERIFY_FAILS(runLeaderStorm(seed, true), "was acknowledged, and is lost");
    }
};

const Registration<LeadershipTest> leadershipTest("leadership");

} // namespace centipede::test

#include "leadership_test.moc"
