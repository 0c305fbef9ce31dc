// CENTIPEDE_SEEDS=FIRST-LAST runs other seeds of the storm, or replays one.

#include "core/base/log.hpp"
#include "core/base/parallel.hpp"
#include "core/live/client.hpp"
#include "core/live/services.hpp"
#include "tests/support/live_simulation.hpp"
#include "tests/support/testing.hpp"

#include <ranges>

namespace centipede::test {
namespace {

class ArchivedSite : public LiveSimulation {
public:
    explicit ArchivedSite(const Settings& settings = {}, std::size_t count = 2)
        : LiveSimulation(settings) {
        while (archives.size() < count) {
            start(addArchive());
        }
    }

    std::size_t addArchive() {
        archives.push_back(devices.size());
        return addDevice({52 + static_cast<double>(archives.size()), 5}, false,
                         proto::Command::INVITE_ARCHIVE);
    }

    void set(const std::map<std::string, std::string>& typed,
             const std::vector<std::string>& allOf = {}) {
        proto::Command command = commandTo(proto::Command::SET_ARCHIVING);
        command.mutable_settings()->insert(typed.begin(), typed.end());
        command.mutable_allowed()->Assign(allOf.begin(), allOf.end());
        must(ask(command));
    }

    /// Gives the packets that it takes in.
    std::vector<Packet> lockLast(Duration length, std::size_t camera = 0) {
        const TimeRange time{strand.wallTime() - length, strand.wallTime()};
        proto::Command command = commandTo(proto::Command::LOCK);
        command.mutable_lock()->add_cameras(idOf(camera));
        command.mutable_lock()->set_from(toMicros(time.from));
        command.mutable_lock()->set_to(toMicros(time.to));
        must(ask(command));
        return recordedIn(time, camera);
    }

    [[nodiscard]] std::vector<Packet> recordedIn(TimeRange time, std::size_t camera = 0) const {
        std::vector<Packet> packets = devices[camera].recorded;
        std::erase_if(packets, [time](const Packet& each) {
            return each.captured < time.from || each.captured >= time.to;
        });
        return packets;
    }

    bool catchesUp(Duration limit = 3min) {
        strand.runFor(5s);
        return soon(
            [this] {
                return describeArchives(overview()).starts_with("The archives are up to date");
            },
            limit);
    }

    void destroyTown() {
        for (std::size_t device = 0; device < settings.nodes; ++device) {
            destroy(device);
        }
    }

    bool gives(const std::vector<Packet>& wanted, std::size_t camera = 0) {
        const std::vector<Packet> packets = must(read(camera)).packets;
        return !wanted.empty() && std::ranges::contains_subrange(packets, wanted);
    }

    std::vector<std::shared_ptr<MemoryDisk::Content>> itemsOn(std::size_t archive) {
        std::vector<std::shared_ptr<MemoryDisk::Content>> items;
        for (const auto& [name, content] : devices[archive].disk.files) {
            if (name.ends_with(".item")) {
                items.push_back(content);
            }
        }
        return items;
    }

    std::vector<std::size_t> archives;
};

/// At most one archive is wiped, and no holder is, so nothing may be lost.
Status runArchiveStorm(std::uint64_t seed) {
    SeededRandom random(seed);
    ArchivedSite site({.cameras = 2, .seed = seed}, 3);
    site.set({{"budget-mbit", "0.2"},
              {"ordering", std::to_string(seed % 11 + 1)},
              {"key-frame-minutes", "0.2"}});
    std::vector<std::pair<std::size_t, std::vector<Packet>>> locked;
    bool wiped = false;
    site.strand.runFor(15s);
    for (int round = 0; round < 10; ++round) {
        if (const std::size_t camera = random.below(2); round % 3 == 0) {
            locked.emplace_back(camera, site.lockLast(fromSeconds(random.between(2, 12)), camera));
        }
        site.strand.runFor(fromSeconds(random.between(0, 5)));
        const std::size_t fault = random.below(5);
        const std::size_t victim =
            fault == 0 ? 2 + random.below(site.settings.nodes - 2) : site.archives[random.below(3)];
        if (fault == 1) {
            site.startCoordinator();
        } else if (fault == 2) {
            site.devices[victim].link->setConditions({.down = true});
            site.strand.runFor(fromSeconds(random.between(0, 12)));
            site.devices[victim].link->setConditions({});
        } else {
            site.cutPower(victim, &random);
            if (fault == 3 && !std::exchange(wiped, true)) {
                site.destroy(victim);
            }
            site.strand.runFor(fromSeconds(random.between(0, 6)));
            site.start(victim);
        }
    }
    site.strand.runFor(10s);
    if (!site.catchesUp(10min)) {
        return fail(Fault::Internal, "seed {}: {}", seed, describeArchives(site.overview()));
    }
    site.destroyTown();
    site.destroy(site.archives[random.below(3)]);
    return std::ranges::all_of(
               locked, [&](const auto& each) { return site.gives(each.second, each.first); })
               ? Status()
               : fail(Fault::Internal, "seed {}: locked footage is lost", seed);
}

} // namespace

class ArchiveTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void initTestCase() {
        setLogLevel(qEnvironmentVariableIsSet("CENTIPEDE_VERBOSE") ? LogLevel::Debug
                                                                   : LogLevel::Off);
    }

    void lockedFootageCrossesTheUplinkOnceAndOutlivesTheTown_data() {
        QTest::addColumn<QString>("code");
        QTest::newRow("Reed-Solomon") << "5,3";
        QTest::newRow("locally repairable") << "lrc:4,2,1";
    }

    void lockedFootageCrossesTheUplinkOnceAndOutlivesTheTown() {
        QFETCH(const QString, code);
        ArchivedSite site({.nodes = 9, .code = must(parseCode(code.toStdString()))}, 3);
        site.set({{"copies", "3"}, {"key-frame-minutes", "0"}, {"alerts", "no"}});
        site.strand.runFor(100s);
        const std::vector<Packet> locked = site.lockLast(70s);
        QVERIFY(site.catchesUp());
        const proto::ArchivePlan plan = site.overview().archive_plan();
        std::size_t files = 0;
        for (const std::size_t archive : site.archives) {
            QVERIFY(!std::ranges::contains(site.holdersOf(0), archive));
            QCOMPARE(site.look(archive).held_bytes(), site.look(site.archives[0]).held_bytes());
            files += site.itemsOn(archive).size();
            for (const auto& item : site.itemsOn(archive)) {
                QVERIFY(!item->bytes.contains(locked[locked.size() / 2].data));
            }
        }
        QVERIFY(files >= 6 && files % 3 == 0);
        const auto held = static_cast<double>(site.look(site.archives[0]).held_bytes());
        QCOMPARE_LT(static_cast<double>(plan.uploaded_bytes()), 1.9 * held);
        QCOMPARE_GT(static_cast<double>(plan.copied_bytes()), 1.8 * held);

        site.destroyTown();
        site.destroy(site.archives[0]);
        site.destroy(site.archives[2]);
        QVERIFY(site.gives(locked));
        QVERIFY(!must(site.read(0)).report.gaps.empty());
        site.access.directory = site.coordinator->directory();
        site.coordinator.reset();
        QVERIFY(site.gives(locked));
    }

    void archivesAreNotReadWhileTheHoldersStand() {
        ArchivedSite site;
        site.strand.runFor(30s);
        const std::vector<Packet> locked = site.lockLast(20s);
        QVERIFY(site.catchesUp());
        std::size_t sent = 0;
        site.network.tamper = [&](const Identity& sender, const std::string& bytes) {
            proto::Frame frame;
            sent += frame.ParseFromString(bytes) && frame.has_fetched() && sender.name >= "c8" ? 1U
                                                                                               : 0U;
        };
        QVERIFY(site.gives(locked));
        QCOMPARE(sent, 0U);
        for (const std::size_t holder : site.holdersOf(0) | std::views::take(3)) {
            site.destroy(holder);
        }
        QVERIFY(site.gives(locked));
        QCOMPARE_GT(sent, 0U);
        site.network.tamper = nullptr;
    }

    void keyFramesGoForAllAndEverythingForTheChosen() {
        ArchivedSite site({.cameras = 2});
        site.set({{"key-frame-minutes", "0.5"}}, {"c1"});
        const WallTime since = site.strand.wallTime();
        site.strand.runFor(200s);
        QVERIFY(site.catchesUp());
        site.destroyTown();
        QVERIFY(site.gives(site.recordedIn({since + 2s, since + 130s}, 1), 1));
        const std::vector<Packet> glimpses = must(site.read(0)).packets;
        QCOMPARE_GE(std::ranges::count(glimpses, true, &Packet::key), 6);
        QCOMPARE_LT(glimpses.size(), site.devices[0].recorded.size() / 10);
    }

    void theBudgetHoldsAndAutoTakesTheSoonestOrdering() {
        ArchivedSite site({.cameras = 3});
        site.set({{"budget-mbit", "0.05"}, {"key-frame-minutes", "0"}});
        site.strand.runFor(150s);
        for (std::size_t camera = 0; camera < 3; ++camera) {
            site.lockLast(std::chrono::seconds(30 + 45 * camera), camera);
        }
        const SteadyTime began = site.strand.now();
        proto::ArchivePlan plan;
        QVERIFY(site.soon([&] { return (plan = site.overview().archive_plan()).queued() > 3; }));
        QCOMPARE(plan.finishes(static_cast<int>(plan.ordering()) - 1),
                 std::ranges::min(plan.finishes()));
        QCOMPARE_LT(std::ranges::min(plan.finishes()), std::ranges::max(plan.finishes()));
        site.set({{"ordering", "smallest-item"}});
        QVERIFY(site.soon([&] { return site.overview().archive_plan().ordering() == 6; }, 3s));
        QVERIFY(site.catchesUp(30min));
        const double rate = 8 *
                            static_cast<double>(site.overview().archive_plan().uploaded_bytes()) /
                            toSeconds(site.strand.now() - began);
        QCOMPARE_LE(rate, 50'000);
        QCOMPARE_GT(rate, 25'000);
    }

    void aDamagedItemIsCopiedAgainAndALostArchiveIsMadeUpFor() {
        ArchivedSite site;
        site.strand.runFor(30s);
        const std::vector<Packet> locked = site.lockLast(20s);
        QVERIFY(site.catchesUp());
        site.destroyTown();
        for (const auto& item : site.itemsOn(site.archives[0])) {
            item->bytes[item->bytes.size() / 2] ^= 1;
        }
        QVERIFY(site.soon([&] {
            return site.look(site.archives[0]).condition().disk_problem().contains("damaged");
        }));
        site.strand.runFor(30s);
        QVERIFY(site.catchesUp());
        site.destroy(site.archives[1]);
        site.start(site.addArchive());
        site.strand.runFor(30s);
        QVERIFY(site.catchesUp());
        site.destroy(site.archives[0]);
        QVERIFY(site.gives(locked));
    }

    void whatAnotherArchiveForgesIsRefused() {
        ArchivedSite site;
        site.network.tamper = [](const Identity&, std::string& bytes) {
            if (proto::Frame frame; frame.ParseFromString(bytes) && !frame.lent().parts().empty()) {
                frame.mutable_lent()->mutable_parts(0)->mutable_body()->front() ^= 1;
                bytes = frame.SerializeAsString();
            }
        };
        QVERIFY(
            site.soon([&] { return site.overview().archive_plan().failure().contains("forged"); }));
        site.network.tamper = nullptr;
        QVERIFY(site.catchesUp());
    }

    void onlyOperatorsAndArchivesMayAskAnArchive() {
        ArchivedSite site;
        QVERIFY(site.catchesUp());
        proto::Frame question;
        question.mutable_borrow()->mutable_item()->set_kind(proto::Item::ALERTS);
        const auto askAs = [&](std::size_t device) {
            return site.exchange(site.devices[device].credentials.certificate,
                                 site.devices[8].settings.listenOn, {Role::Node, "c8"}, question);
        };
        QVERIFY(must(askAs(9)).has_lent());
        QVERIFY(!askAs(1));
        VERIFY_FAILS(site.ask(commandTo(proto::Command::INVITE_ARCHIVE, "c1")), "another job");
    }

    void oldItemsAreDroppedUnlessLocked() {
        ArchivedSite site;
        site.set({{"keep-days", "0.001"}}, {"c0"});
        site.strand.runFor(30s);
        const std::vector<Packet> locked = site.lockLast(5s);
        site.strand.runFor(6min);
        site.destroyTown();
        QVERIFY(site.gives(locked));
        const WallTime later = locked.back().captured + 2min;
        QVERIFY(!site.gives(site.recordedIn({later, later + 1s})));
    }

    void footageOfACutIsArchivedOnlyOnceItHasReachedTheHolders() {
        ArchivedSite site;
        site.strand.runFor(20s);
        site.devices[0].link->setConditions({.down = true});
        site.strand.runFor(30s);
        const std::vector<Packet> locked = site.lockLast(20s);
        site.strand.runFor(5min);
        site.devices[0].link->setConditions({});
        site.strand.runFor(1min);
        QVERIFY(site.catchesUp());
        site.destroyTown();
        QVERIFY(site.gives(locked));
    }

    void fullArchivesRaiseAnAlert() {
        ArchivedSite site({}, 0);
        const std::size_t archive = site.addArchive();
        site.devices[archive].settings.camera.storageBytes = 20'000;
        site.start(archive);
        site.strand.runFor(70s);
        site.lockLast(60s);
        QVERIFY(site.soon([&] {
            return std::ranges::any_of(site.posted, [](const proto::Alert& alert) {
                return alert.kind() == proto::Alert::ARCHIVE && alert.text().contains("no room");
            });
        }));
    }

    void noLockedFootageIsLostInAStorm() {
        const QStringList seeds = qEnvironmentVariable("CENTIPEDE_SEEDS", "1-22").split('-');
        const std::uint64_t first = seeds.front().toULongLong();
        must(runInParallel(seeds.back().toULongLong() - first + 1,
                           [&](std::size_t index) { return runArchiveStorm(first + index); }));
    }
};

const Registration<ArchiveTest> archiveTest("archive");

} // namespace centipede::test

#include "archive_test.moc"
