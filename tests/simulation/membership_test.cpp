#include "core/base/log.hpp"
#include "core/live/client.hpp"
#include "core/node/coordinator_link.hpp"
#include "core/part/messages.hpp"
#include "core/store/shard_store.hpp"
#include "tests/support/live_simulation.hpp"
#include "tests/support/made_up.hpp"
#include "tests/support/testing.hpp"

namespace centipede::test {

class MembershipTest : public QObject {
    Q_OBJECT

    using Verb = proto::Command;

    static std::string invitation(LiveSimulation& site, const std::string& id,
                                  std::uint64_t seconds = 0) {
        Verb command = commandTo(Verb::INVITE_NODE, id);
        command.mutable_facts()->set_lat(48);
        command.set_valid_seconds(seconds);
        return must(site.ask(command)).secret();
    }

    static ReaderAccess addPerson(LiveSimulation& site, const std::string& name, proto::Rank rank,
                                  bool reader) {
        Verb command = commandTo(Verb::INVITE_USER, name);
        command.set_rank(rank);
        command.set_reader(reader);
        const ReadingKey key = must(ReadingKey::generate(site.random));
        return {.credentials = must(site.join(must(site.ask(command)).secret(), &key)),
                .key = key,
                .coordinator = site.access.coordinator};
    }

    static Result<proto::Frame> askHolder(LiveSimulation& site, const Certificate& as,
                                          std::size_t holder, const proto::Frame& frame) {
        return site.exchange(as, site.devices[holder].settings.listenOn,
                             {Role::Node, LiveSimulation::idOf(holder)}, frame);
    }

    static proto::Frame storing(const Shard& shard) {
        proto::Frame frame;
        frame.mutable_store()->set_ticket(1);
        toMessage(shard, *frame.mutable_store()->mutable_shard());
        return frame;
    }

private Q_SLOTS:
    void initTestCase() { setLogLevel(LogLevel::Off); }

    void anInvitationWorksOnceAndExpires() {
        LiveSimulation site({});
        const std::string secret = invitation(site, "gate");
        const Credentials joined = must(site.join(secret));
        QCOMPARE(joined.certificate.identity(), (Identity{Role::Node, "gate"}));
        VERIFY_FAILS(site.join(secret), "has been used");
        QVERIFY(site.join(secret, nullptr, &joined.key));
        VERIFY_FAILS(site.join("guess"), "no such invitation");
        VERIFY_FAILS(site.join(invitation(site, "twin"), nullptr, &joined.key),
                     "has been used in this site");
        const std::string brief = invitation(site, "door", 5);
        site.strand.runFor(6s);
        VERIFY_FAILS(site.join(brief), "expired");
        Verb running = commandTo(Verb::INVITE_NODE, "c0");
        running.mutable_facts()->set_lat(48);
        VERIFY_FAILS(site.ask(running), "is running");
    }

    void certificatesRenewThemselvesAndAStaleOneIsRefused() {
        LiveSimulation site({});
        std::vector<Certificate> renewed;
        site.devices[0].settings.onRenewed = [&](const Certificate& fresh) {
            renewed.push_back(fresh);
            return Status();
        };
        site.cutPower(0);
        site.start(0);
        site.strand.runFor(15s);
        QVERIFY(renewed.empty());
        site.clock.skew = std::chrono::days(200);
        QVERIFY(site.soon([&] { return !renewed.empty(); }));
        QCOMPARE_GT(renewed.front().expires(), site.clock.wallTime() + std::chrono::days(359));
        site.devices[0].credentials.certificate = renewed.front();
        site.cutPower(0);
        site.start(0);
        site.clock.skew = std::chrono::days(400);
        site.strand.runFor(10s);
        QCOMPARE(site.look(0).state(), proto::Overview::Node::ONLINE);
        QCOMPARE(site.look(1).state(), proto::Overview::Node::SILENT);
    }

    void aRevokedCameraIsShutOutAndItsEarlierFootageStays() {
        LiveSimulation site({});
        site.strand.runFor(10s);
        must(site.ask(commandTo(Verb::REVOKE, "c0")));
        const WallTime revoked = site.strand.wallTime();
        site.strand.runFor(20s);
        const Recovered footage = must(site.read(0));
        QCOMPARE_GT(footage.packets.size(), 90U);
        QCOMPARE_LT(footage.packets.back().captured, revoked + 1s);
        QCOMPARE(site.look(0).standing(), proto::Overview::Node::REVOKED);
        site.destroy(site.holdersOf(0)[0]);
        QVERIFY(site.soon([&] { return site.isWhole(0); }));
    }

    void testDataNeedsAPermitAndKeepsToItsRateAndTime() {
        LiveSimulation site({});
        const Certificate& tester = site.access.credentials.certificate;
        const Certificate viewer =
            addPerson(site, "clerk", proto::VIEWER, false).credentials.certificate;
        const auto send = [&](const Certificate& as, std::size_t bytes) {
            proto::Frame frame;
            frame.mutable_test_data()->mutable_padding()->resize(bytes);
            return askHolder(site, as, 1, frame).has_value();
        };
        QVERIFY(!send(tester, 1000));
        Verb permit = commandTo(Verb::ALLOW_TEST, "Load");
        permit.set_valid_seconds(60);
        permit.set_bits_per_second(1e9);
        VERIFY_FAILS(site.ask(permit), "lasts at most");
        permit.set_bits_per_second(8e4);
        QVERIFY(!site.ask(permit, &viewer));
        must(site.ask(permit));
        site.strand.runFor(2s);
        QVERIFY(send(tester, 1000));
        QVERIFY(!send(viewer, 1000));
        QVERIFY(!send(tester, 40'000));
        site.strand.runFor(60s);
        QVERIFY(!send(tester, 1000));
        QVERIFY(!site.devices[1].disk.open("test-data"));
    }

    void aChangeThatCouldNotBeAuditedIsRefused() {
        LiveSimulation site({});
        while (site.ask(commandTo(Verb::NOTE_DRILL, "Noise"))) {
        }
        VERIFY_FAILS(site.ask(commandTo(Verb::REVOKE, "c1")), "entries a minute");
        QCOMPARE(site.look(1).standing(), proto::Overview::Node::ACTIVE);
        site.strand.runFor(61s);
        must(site.ask(commandTo(Verb::REVOKE, "c1")));
    }

    void eachRoleMayDoOnlyItsOwnWork() {
        LiveSimulation site({});
        Verb lock = commandTo(Verb::LOCK);
        lock.mutable_lock()->add_cameras("c0");
        lock.mutable_lock()->set_to(1000);
        for (const proto::Rank rank : {proto::VIEWER, proto::OPERATOR, proto::ADMINISTRATOR}) {
            const Certificate own =
                addPerson(site, proto::Rank_Name(rank), rank, false).credentials.certificate;
            QCOMPARE(must(site.ask({}, &own)).overview().webhook().empty(),
                     rank < proto::ADMINISTRATOR);
            QCOMPARE(site.ask(lock, &own).has_value(), rank >= proto::OPERATOR);
            QCOMPARE(site.ask(commandTo(Verb::INVITE_USER, "other"), &own).has_value(),
                     rank == proto::ADMINISTRATOR);
            QCOMPARE(site.ask(commandTo(Verb::RETIRE, "c7"), &own).has_value(),
                     rank == proto::ADMINISTRATOR);
        }
    }

    void aReaderOpensExactlyTheFootageOfTheirTime() {
        LiveSimulation site({});
        site.strand.runFor(10s);
        const ReaderAccess reader = addPerson(site, "clerk", proto::VIEWER, true);
        const WallTime added = site.strand.wallTime();
        site.strand.runFor(10s);
        VERIFY_CONTAINS(must(site.ask(commandTo(Verb::SET_READER, "clerk"))).text(),
                        "opens footage recorded from 2027-");
        const WallTime dropped = site.strand.wallTime();
        site.strand.runFor(10s);
        const Recovered seen = must(site.read(0, &reader));
        QVERIFY(seen.packets.front().captured > added - 600ms &&
                seen.packets.back().captured < dropped + 100ms);
        QCOMPARE_GT(seen.packets.size(), 70U);
        QCOMPARE(seen.report.gaps.front().kind, Gap::Kind::Unreadable);

        ReaderAccess removed = reader;
        removed.directory = site.coordinator->directory();
        must(site.ask(commandTo(Verb::REMOVE_USER, "clerk")));
        VERIFY_FAILS(site.read(0, &removed), "revoked");
        site.strand.runFor(1s);
        site.coordinator.reset();
        QVERIFY(must(site.read(0, &removed)).packets.empty());
    }

    void aCamerasOwnCredentialsReadNothingAndChangeNothing() {
        LiveSimulation site({.cameras = 8});
        site.strand.runFor(6s);
        const std::vector<std::size_t> holders = site.holdersOf(0);
        const Credentials thief = site.devices[holders[0]].credentials;
        const proto::Overview before = site.overview();
        const RunId run = site.devices[0].node->status().head->run;

        // As a fellow holder it is given shards, but nothing that it has opens them.
        proto::Frame fetch;
        fetch.mutable_fetch()->set_camera("c0");
        fetch.mutable_fetch()->set_run(toString(run));
        std::vector<Shard> shards;
        for (const std::size_t holder : holders) {
            shards.push_back(
                must(takeFromMessage(*must(askHolder(site, thief.certificate, holder, fetch))
                                          .mutable_fetched()
                                          ->mutable_shards(0))));
        }
        VERIFY_FAILS(Opener(must(ReadingKey::fromSeed(must(thief.key.seed())))).open(shards),
                     "not sealed to this");
        QVERIFY(!askHolder(site, site.devices[0].credentials.certificate, holders[1], fetch));
        const ReaderAccess posing{.credentials = thief,
                                  .key = site.access.key,
                                  .coordinator = site.access.coordinator,
                                  .directory = site.coordinator->directory()};
        QVERIFY(must(site.read(0, &posing)).packets.empty());

        Sealer asAnother(CameraId("c0"), thief.key, Cipher::Aes256Gcm, site.random);
        const SealedPart forged = must(asAnother.seal(madeUpPart(0, site.strand.wallTime()), {5, 3},
                                                      {site.access.key.publicKey()}));
        QVERIFY(!askHolder(site, thief.certificate, holders[1], storing(forged.shard(1))));

        // Not even its own stored part can be replaced.
        PartHeader header = *forged.header;
        header.run = run;
        header.signer = site.devices[0].credentials.key.publicKey();
        const Shard rewritten{must(SignedHeader::sign(header, site.devices[0].credentials.key)), 1,
                              toString(forged.shardData(1))};
        QVERIFY(!askHolder(site, site.devices[0].credentials.certificate, holders[1],
                           storing(rewritten)));

        proto::Frame assignment;
        assignment.mutable_assignment()->set_epoch(99);
        QVERIFY(!askHolder(site, thief.certificate, holders[1], assignment));
        QVERIFY(!site.ask(commandTo(Verb::RETIRE, "c0"), &thief.certificate));
        QVERIFY(!site.ask({}, &thief.certificate));
        proto::Frame report;
        report.mutable_report()->mutable_kept()->mutable_charter()->set_charter(
            "\x08\xff\xff\xff\xff\xff\xff\xff\x7f");
        report.mutable_report()->mutable_kept()->mutable_charter()->set_signature(
            std::string(64, 'x'));
        std::ignore = site.exchange(thief.certificate, site.access.coordinator,
                                    coordinatorIdentity(), report);
        site.strand.runFor(5s);
        QCOMPARE(site.overview().epoch(), before.epoch());
        QCOMPARE(site.overview().charter().version(), before.charter().version());
        QVERIFY(must(site.read(0)).packets.front() == site.devices[0].recorded.front());
    }

    void aCameraCannotExceedItsQuota() {
        LiveSimulation site({.nodes = 6, .cameras = 6});
        constexpr double storage = 4e6;
        for (std::size_t device = 0; device < 6; ++device) {
            site.devices[device].settings.camera.storageBytes = storage;
            site.devices[device].settings.camera.bitsPerSecond = device == 0 ? 1e12 : 1e4;
            site.cutPower(device);
            site.start(device);
        }
        site.strand.runFor(5s);
        Sealer flood(CameraId("c0"), site.devices[0].credentials.key, Cipher::Aes256Gcm,
                     site.random);
        Result<proto::Frame> answer;
        for (std::size_t part = 0; part < 100 && answer; ++part) {
            Part large = madeUpPart(part, site.strand.wallTime());
            large.packets.front().data.resize(300'000);
            answer = askHolder(
                site, site.devices[0].credentials.certificate, 1,
                storing(must(flood.seal(large, {5, 3}, {site.access.key.publicKey()})).shard(0)));
        }
        VERIFY_FAILS(answer, "quota");
        QCOMPARE_LT(site.devices[1].node->status().heldBytes, 0.6 * storage);
        site.strand.runFor(5s);
        QVERIFY(site.isWhole(2));
    }
};

const Registration<MembershipTest> membershipTest("membership");

} // namespace centipede::test

#include "membership_test.moc"
