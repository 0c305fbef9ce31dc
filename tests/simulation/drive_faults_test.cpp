// Case files on nodes that misbehave. CENTIPEDE_SEEDS=FIRST-LAST runs other seeds of the storm, or
// replays one.

#include "core/base/log.hpp"
#include "core/base/parallel.hpp"
#include "core/live/client.hpp"
#include "tests/simulation/drive_site.hpp"

#include <ranges>

namespace centipede::test {
namespace {

/// Two people put and remove a few contents under a few paths, and faults fall in the middle of
/// that. A disk is lost only while every file is whole, so no file may be.
class DriveStorm {
public:
    explicit DriveStorm(std::uint64_t seed) : random_(seed) {}

    Status run() {
        site_.choose(static_cast<proto::DedupScheme>(random_.below(3)));
        for (int round = 0; round < 8; ++round) {
            CENTIPEDE_CHECK(playRound().transform_error([round](const Error& error) {
                return Error{error.fault, fmt::format("round {}: {}", round, error.message)};
            }));
        }
        for (const std::string& path : kept_ | std::views::keys) {
            CENTIPEDE_CHECK(site_.remove(ownerOf(path), path));
        }
        return site_.overview().drive().stored_bytes() == 0
                   ? Status()
                   : fail(Fault::Corrupt, "something is stored that no path has");
    }

private:
    drive::Client& ownerOf(const std::string& path) {
        return path.starts_with("/ana") ? site_.ana : site_.ben;
    }

    void strike(std::size_t fault, std::size_t victim) {
        if (fault == 0) {
            site_.destroy(victim);
        } else if (fault == 1) {
            site_.cutPower(victim, &random_);
        } else if (fault == 2) {
            site_.devices[victim].link->setConditions({.down = true});
        } else if (fault == 3) {
            site_.startCoordinator();
        } else {
            for (std::size_t device = 0; device < site_.devices.size(); ++device) {
                site_.cutPower(device, &random_);
                site_.start(device);
            }
        }
    }

    /// What fails may or may not have been done.
    void changeOne() {
        const std::string path =
            fmt::format("/{}/{}", random_.chance(0.5) ? "ana" : "ben", random_.below(2));
        const std::size_t kind = random_.below(4);
        const std::string content = kind == 0 ? "" : madeUpFile(kind * kind * 70'000, kind);
        const bool done = kind == 0 ? site_.remove(ownerOf(path), path).has_value()
                                    : site_.put(ownerOf(path), path, content).has_value();
        std::set<std::string>& possible =
            kept_.try_emplace(path, std::set<std::string>{""}).first->second;
        if (done) {
            possible.clear();
        }
        possible.insert(content);
    }

    Status checkEveryFile() {
        for (auto& [path, possible] : kept_) {
            const Result<std::string> got = site_.get(ownerOf(path), path);
            CENTIPEDE_CHECK(got || got.error().fault != Fault::NotFound ? got : "");
            if (!possible.contains(got.value_or(""))) {
                return fail(Fault::Corrupt, "{} is not as it was left", path);
            }
            possible = {got.value_or("")};
        }
        std::erase_if(kept_, [](const auto& each) { return each.second.contains(""); });
        return {};
    }

    Status playRound() {
        const std::size_t fault = random_.below(5);
        const std::size_t victim = random_.below(site_.devices.size());
        site_.strand.postAfter(std::chrono::milliseconds(random_.below(120)),
                               [this, fault, victim] { strike(fault, victim); });
        for (int change = 0; change < 3; ++change) {
            changeOne();
        }
        site_.strand.runFor(random_.chance(0.5) ? 1s : 15s);
        if (!site_.devices[victim].node) {
            site_.start(victim);
        }
        site_.devices[victim].link->setConditions({});
        site_.strand.runFor(5s);
        if (!site_.soon(
                [this] { return site_.overview().drive().files() == 0 || site_.isDriveWhole(); })) {
            return fail(Fault::Unavailable, "it did not heal after fault {} at c{}: {}", fault,
                        victim, site_.driveState());
        }
        if (random_.chance(0.15)) {
            site_.loseCatalog();
        }
        return checkEveryFile();
    }

    SeededRandom random_;
    DriveSite site_{14};
    /// What each path may have. Empty stands for no file.
    std::map<std::string, std::set<std::string>> kept_;
};

} // namespace

class DriveFaultsTest : public QObject {
    Q_OBJECT

    static std::vector<std::size_t> holdersOfClip(DriveSite& site) {
        return DriveSite::devicesOf(DriveSite::open(site.ana, "/clip").at);
    }

    const std::string clip_ = madeUpFile(2 * drive::blockBytes + 1000);

private Q_SLOTS:
    void initTestCase() { setLogLevel(LogLevel::Off); }

    void aHolderThatForgesShardsIsNamedAndReadAround() {
        DriveSite site;
        must(site.put(site.ana, "/clip", clip_));
        const std::string liar = site.idOf(holdersOfClip(site).front());
        site.network.tamper = [&](const Identity& sender, std::string& frame) {
            if (sender.name == liar && frame.size() > 20'000) {
                frame[frame.size() / 2] ^= 1;
            }
        };
        const Path output = site.fileWith("");
        QCOMPARE(must(getFile(site.ana, {"/clip"}, output)).liars, std::set{liar});
        QVERIFY(must(readFile(output, 2 * clip_.size())) == clip_);
    }

    void aRottenShardAndKeyShareAreFoundAndRebuilt() {
        DriveSite site;
        must(site.put(site.ana, "/clip", clip_));
        const std::size_t holder = holdersOfClip(site).back();
        const std::string share = toString(
            site.sharesGiven(site.ana, site.open(site.ana, "/clip")).at(site.idOf(holder)).bytes());
        for (const auto& [name, content] : site.devices[holder].disk.files) {
            if (const std::size_t at = content->bytes.find(share); at != std::string::npos) {
                content->bytes[at] ^= 1;
            } else if (name.starts_with("drive-") && content->bytes.size() > 20'000) {
                content->bytes[10'000] ^= 1;
            }
        }
        QVERIFY(!site.onDisks().contains(share));
        // With no one reading it, and no operator's check.
        QVERIFY(site.soon([&] { return site.onDisks().contains(share); }, 3min));
        QVERIFY(site.soon([&] { return site.isWithAllHolders("/clip"); }));
    }

    void aHolderThatMissesAPutCatchesUp_data() {
        QTest::addColumn<bool>("full");
        QTest::newRow("its link stalls") << false;
        QTest::newRow("its disk is full") << true;
    }

    void aHolderThatMissesAPutCatchesUp() {
        QFETCH(const bool, full);
        DriveSite site(8, 10min);
        must(site.put(site.ana, "/clip", madeUpFile(clip_.size(), 2)));
        LiveSimulation::Device& holder = site.devices[holdersOfClip(site).back()];
        holder.disk.capacity = full ? holder.disk.usedBytes() + 50'000 : SIZE_MAX;
        holder.link->setConditions({.down = !full});
        const drive::PutOutcome put = must(site.put(site.ana, "/clip", clip_));
        QCOMPARE(put.holders, put.code.n - 1);
        VERIFY_CONTAINS(describe(put), "the rest are to rebuild theirs");
        QVERIFY(must(site.get(site.ana, "/clip")) == clip_);
        site.strand.runFor(10s);
        holder.disk.capacity = SIZE_MAX;
        holder.link->setConditions({});
        QVERIFY(site.soon([&] { return site.isWithAllHolders("/clip"); }));
    }

    void aPutWhoseHoldersHaveJustDiedGoesToOthers() {
        DriveSite site(14, 10min);
        must(site.put(site.ana, "/clip", "first"));
        for (const std::size_t holder : holdersOfClip(site) | std::views::take(3)) {
            site.cutPower(holder);
        }
        must(site.put(site.ana, "/clip", clip_));
        QVERIFY(must(site.get(site.ana, "/clip")) == clip_);
    }

    void aHolderThatIsPutOutOfTheSiteIsReplaced_data() {
        QTest::addColumn<int>("verb");
        QTest::newRow("retired") << static_cast<int>(proto::Command::RETIRE);
        QTest::newRow("revoked") << static_cast<int>(proto::Command::REVOKE);
    }

    void aHolderThatIsPutOutOfTheSiteIsReplaced() {
        QFETCH(const int, verb);
        DriveSite site(14, 10min);
        must(site.put(site.ana, "/clip", clip_));
        const std::size_t leaver = holdersOfClip(site).back();
        must(site.ask(commandTo(static_cast<proto::Command::Verb>(verb), site.idOf(leaver))));
        QVERIFY2(site.soon([&] {
            return !std::ranges::contains(holdersOfClip(site), leaver) &&
                   site.isWithAllHolders("/clip");
        }),
                 site.driveState().c_str());
        QVERIFY(must(site.put(site.ben, "/copy", clip_)).deduplicated);
    }

    void aHolderThatWasReplacedGivesUpItsShardsOnItsReturn() {
        DriveSite site(14);
        must(site.put(site.ana, "/clip", clip_));
        const std::size_t once = site.onDisks().size();
        const std::size_t absent = holdersOfClip(site).back();
        site.cutPower(absent);
        QVERIFY(site.soon([&] { return site.onDisks().size() > once + 50'000; }));
        QVERIFY(site.soon([&] { return site.isWithAllHolders("/clip"); }));
        site.start(absent);
        QVERIFY(site.soon([&] { return site.onDisks().size() < once + 50'000; }));
        QVERIFY(site.isWithAllHolders("/clip"));
    }

    void someoneWhoIsRemovedFromTheSiteGetsNothingFromTheNodes() {
        DriveSite site;
        must(site.put(site.ana, "/clip", clip_));
        must(site.setAccess(site.ana, "/clip", {"everyone"}));
        const DriveSite::Opening kept = site.open(site.ben, "/clip");
        QVERIFY(!site.sharesGiven(site.ben, kept).empty());
        must(site.ask(commandTo(proto::Command::REMOVE_USER, "ben")));
        QVERIFY(site.soon([&] { return site.sharesGiven(site.ben, kept).empty(); }, 5s));
        QCOMPARE(site.shardsGiven(site.ben, kept.at), 0U);
        QVERIFY(!site.get(site.ben, "/clip"));
    }

    void garbledFramesNeverGiveWrongContent() {
        DriveSite site;
        SeededRandom random(1);
        const std::string note = madeUpFile(300);
        must(site.put(site.ana, "/note", note));
        site.network.tamper = [&](const Identity& sender, std::string& bytes) {
            proto::Frame frame;
            if (sender.role == Role::Node && frame.ParseFromString(bytes) &&
                !frame.drive().empty() && random.chance(0.1)) {
                bytes[random.below(bytes.size())] = static_cast<char>(random.next());
            }
        };
        int read = 0;
        for (int round = 0; round < 60; ++round) {
            const std::string path = fmt::format("/{}", round);
            const bool stored = site.put(site.ben, path, note).has_value();
            const Result<std::string> got =
                site.get(stored ? site.ben : site.ana, stored ? path : "/note");
            QVERIFY(got.value_or(note) == note);
            read += got ? 1 : 0;
        }
        QCOMPARE_GT(read, 30);
    }

    void nothingThatWasPutIsLostInAStorm() {
        const QStringList seeds = qEnvironmentVariable("CENTIPEDE_SEEDS", "1-16").split('-');
        const std::uint64_t first = seeds.front().toULongLong();
        std::vector<std::string> failures(seeds.back().toULongLong() - first + 1);
        must(runInParallel(failures.size(), [&](std::size_t index) {
            if (const Status outcome = DriveStorm(first + index).run(); !outcome) {
                failures[index] = fmt::format("seed {}, {}", first + index, messageOf(outcome));
                qWarning("%s", failures[index].c_str());
            }
            return Status();
        }));
        QVERIFY(std::ranges::all_of(failures, &std::string::empty));
    }
};

const Registration<DriveFaultsTest> driveFaultsTest("drive_faults");

} // namespace centipede::test

#include "drive_faults_test.moc"
