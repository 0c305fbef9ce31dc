// Case files: what people can do with them, and what they survive.

#include "core/base/log.hpp"
#include "core/base/text.hpp"
#include "core/drive/census.hpp"
#include "core/live/client.hpp"
#include "core/part/messages.hpp"
#include "tests/simulation/drive_site.hpp"

#include <ranges>

namespace centipede::test {

class DriveTest : public QObject {
    Q_OBJECT

    using Paths = std::vector<std::string>;

    /// The first block, if the shares give its key.
    static Result<Bytes> openWith(drive::Client& person, const drive::Whereabouts& at,
                                  const std::map<std::string, Scalar>& shares) {
        proto::NodeRequest request;
        request.mutable_read()->set_content(toString(at.content.id));
        std::vector<Shard> shards;
        for (const proto::Peer& node : at.nodes | std::views::take(at.drawer.code().k)) {
            const drive::Pending call = person.call(node, request);
            must(person.gather({call}, 1, {}));
            shards.push_back(must(takeFromMessage(*must(*call->reply).mutable_shard())));
        }
        return must(drive::BlockCoder::make(combineShares(shares), at.drawer.code(),
                                            at.content.content().size()))
            .open(0, shards);
    }

    /// As many as may be lost, taken from among those that have held it longest.
    static void destroySpares(DriveSite& site, const std::vector<std::size_t>& first) {
        const drive::Whereabouts at = DriveSite::open(site.ana, "/clip").at;
        std::vector<std::size_t> holders = DriveSite::devicesOf(at);
        std::ranges::stable_partition(
            holders, [&](std::size_t each) { return std::ranges::contains(first, each); });
        for (const std::size_t holder : holders | std::views::take(at.drawer.code().spare())) {
            site.destroy(holder);
        }
    }

    const std::string clip_ = madeUpFile(2 * drive::blockBytes + 1000);

private Q_SLOTS:
    void initTestCase() { setLogLevel(LogLevel::Off); }

    void aFileOfAnySizeComesBackAndIsNeverOnADiskInTheClear() {
        DriveSite site;
        for (const std::size_t size :
             {0UZ, 1UZ, drive::blockBytes, drive::blockBytes + 1, 10 * drive::blockBytes - 1}) {
            const std::string path = fmt::format("/harbour fire/{}", size);
            const std::string content = madeUpFile(size, size);
            const drive::PutOutcome put = must(site.put(site.ana, path, content));
            QCOMPARE(put.dedupProblem, "");
            QCOMPARE(put.holders, put.code.n);
            QVERIFY(must(site.get(site.ana, path)) == content);
        }
        const std::string stored = site.onDisks();
        QVERIFY(!stored.contains(madeUpFile(32, drive::blockBytes)));
        QVERIFY(!stored.contains("harbour fire"));
    }

    void eachPutIsAVersionUntilItIsRemoved() {
        DriveSite site;
        QCOMPARE(must(site.put(site.ana, "/report", "draft")).version, 1U);
        QCOMPARE(must(site.put(site.ana, "/report", "final")).version, 2U);
        const drive::PutOutcome again = must(site.put(site.ana, "/report", "final"));
        QVERIFY(again.unchanged && again.version == 2);
        QCOMPARE(must(site.get(site.ana, "/report")), "final");
        QCOMPARE(must(site.get(site.ana, "/report", 1)), "draft");
        must(site.remove(site.ana, "/report", 2));
        QCOMPARE(must(site.get(site.ana, "/report")), "draft");
        VERIFY_FAILS(site.get(site.ana, "/report", 2), "has no version 2");
        QCOMPARE(must(site.put(site.ana, "/report", "final")).version, 3U);
        must(site.remove(site.ana, "/report"));
        QCOMPARE(site.list(site.ana, "/"), Paths());
        QCOMPARE(site.overview().drive().stored_bytes(), 0U);
    }

    void aFoldersListHoldsForAllThatIsInIt() {
        DriveSite site;
        must(site.ana.change(drive::requestTo(proto::DriveRequest::MAKE_FOLDER, "/case")));
        must(site.put(site.ana, "/case/photos/gate", "a gate"));
        QCOMPARE(site.list(site.ben, "/"), Paths());
        VERIFY_FAILS(site.get(site.ben, "/case/photos/gate"), "not shared with");
        QCOMPARE(site.list(site.admin, "/case"), Paths{"/case/photos"});
        VERIFY_FAILS(site.get(site.admin, "/case/photos/gate"), "not shared with");

        must(site.setAccess(site.ana, "/case", {"ben"}));
        QCOMPARE(must(site.get(site.ben, "/case/photos/gate")), "a gate");
        VERIFY_FAILS(site.put(site.ben, "/case/note", "mine"), "may not add");
        VERIFY_FAILS(site.put(site.ben, "/case/photos/gate", "mine"), "may not change");
        VERIFY_FAILS(site.setAccess(site.ben, "/case", {"ben:rw"}), "only its owner");
        VERIFY_FAILS(site.remove(site.ben, "/case/photos/gate"), "only its owner");
        VERIFY_FAILS(site.setAccess(site.ana, "/case", {"eve"}), "has no user");
        VERIFY_FAILS(site.remove(site.ana, "/case"), "is not empty");

        must(site.setAccess(site.ana, "/case", {"ben:rw", "everyone"}));
        must(site.put(site.ben, "/case/note", "mine"));
        QCOMPARE(must(site.get(site.admin, "/case/note")), "mine");
        must(site.setAccess(site.ana, "/case", {"owner"}));
        QCOMPARE(must(site.get(site.ana, "/case/note")), "mine");
        VERIFY_FAILS(site.get(site.admin, "/case/note"), "not shared with");
    }

    void theNodesThemselvesRefuseSomeoneWhoIsTakenOffTheList() {
        DriveSite site;
        const Code code = must(site.put(site.ana, "/clip", clip_)).code;
        must(site.setAccess(site.ana, "/clip", {"ben"}));
        const DriveSite::Opening kept = site.open(site.ben, "/clip");
        QCOMPARE(site.sharesGiven(site.ben, kept).size(), code.n);
        QCOMPARE(site.shardsGiven(site.ben, kept.at), code.n);
        QVERIFY(site.sharesGiven(site.ana, kept).empty());

        const std::size_t absent = site.devicesOf(kept.at).back();
        site.cutPower(absent);
        must(site.setAccess(site.ana, "/clip", {"ben:none"}));
        site.start(absent);
        QVERIFY(site.soon([&] { return site.sharesGiven(site.ben, kept).empty(); }, 10s));

        const DriveSite::Opening owners = site.open(site.ana, "/clip");
        site.coordinator.reset();
        site.restartAll();
        site.strand.runFor(1s);
        QVERIFY(site.sharesGiven(site.ben, kept).empty());
        QCOMPARE(site.shardsGiven(site.ben, kept.at), 0U);
        QCOMPARE(site.sharesGiven(site.ana, owners).size(), code.n);
    }

    void fewerThanKSharesOpenNothing() {
        DriveSite site;
        const Code code = must(site.put(site.ana, "/note", "the gate was open")).code;
        QCOMPARE_GE(code.k, 2U);
        const DriveSite::Opening opening = site.open(site.ana, "/note");
        std::map<std::string, Scalar> shares = site.sharesGiven(site.ana, opening);
        QCOMPARE(shares.size(), code.n);
        for (; !shares.empty(); shares.erase(shares.begin())) {
            const Result<Bytes> opened = openWith(site.ana, opening.at, shares);
            QCOMPARE(toString(opened.value_or(Bytes())),
                     shares.size() >= code.k ? "the gate was open" : "");
        }
    }

    void shardsAndKeySharesAreRebuiltWaveAfterWave() {
        DriveSite site(20);
        must(site.put(site.ana, "/clip", clip_));
        const std::vector<std::size_t> first = site.devicesOf(site.open(site.ana, "/clip").at);
        for (int wave = 0; wave < 2; ++wave) {
            destroySpares(site, first);
            QVERIFY(must(site.get(site.ana, "/clip")) == clip_);
            QVERIFY(site.soon([&] { return !site.isDriveWhole(); }));
            QVERIFY(site.soon([&] { return site.isWithAllHolders("/clip"); }));
        }
        destroySpares(site, first);
        QVERIFY(must(site.get(site.ana, "/clip")) == clip_);
    }

    void aHolderThatComesBackEmptyIsFilledAgain() {
        DriveSite site(8, 10min);
        const Code code = must(site.put(site.ana, "/clip", clip_)).code;
        const DriveSite::Opening opening = site.open(site.ana, "/clip");
        const std::size_t wiped = site.devicesOf(opening.at).back();
        site.destroy(wiped);
        site.start(wiped);
        QVERIFY(site.soon([&] { return site.sharesGiven(site.ana, opening).size() == code.n; }));
        QVERIFY(site.soon([&] { return site.shardsGiven(site.ana, opening.at) == code.n; }));
        QVERIFY(site.soon([&] { return site.isDriveWhole(); }));
    }

    void aPutThatHasReturnedSurvivesAPowerCutEverywhere() {
        DriveSite site;
        must(site.put(site.ana, "/clip", clip_));
        site.restartAll();
        site.startCoordinator();
        site.strand.runFor(5s);
        QVERIFY(must(site.get(site.ana, "/clip")) == clip_);
        QVERIFY(must(site.put(site.ben, "/copy", clip_)).deduplicated);
    }

    void aFileBeyondRepairIsSaidToBeLost() {
        DriveSite site;
        must(site.put(site.ana, "/clip", clip_));
        const std::vector<std::size_t> holders = site.devicesOf(site.open(site.ana, "/clip").at);
        destroySpares(site, holders);
        site.destroy(holders.back());
        VERIFY_FAILS(site.get(site.ana, "/clip"), "could not get");
        QVERIFY(site.soon([&] { return site.overview().drive().problem().contains("Too few"); }));
        QCOMPARE(expectedLost(drive::censusIn(site.overview()), std::vector<double>(8)), 1.0);
    }

    void aCancelledPutLeavesNothingBehind() {
        DriveSite site;
        std::stop_source stop;
        const Progress cancelling{.onStep =
                                      [&](std::string_view stage, std::size_t done, std::size_t) {
                                          if (stage == "Storing" && done == 1) {
                                              stop.request_stop();
                                          }
                                      },
                                  .stop = stop.get_token()};
        VERIFY_FAILS(site.put(site.ana, "/clip", clip_, cancelling), "cancelled");
        QCOMPARE(site.list(site.ana, "/"), Paths());
        QVERIFY(site.soon([&] { return site.onDisks().size() < clip_.size() / 10; }, 20s));
        QVERIFY(!must(site.put(site.ana, "/clip", clip_)).deduplicated);
    }

    void theDriveIsRebuiltFromTheNodes() {
        DriveSite site;
        must(site.put(site.ana, "/case/clip", "first"));
        must(site.put(site.ana, "/case/clip", clip_));
        must(site.put(site.ana, "/case/private", "private"));
        must(site.put(site.ana, "/case/removed", "removed"));
        must(site.setAccess(site.ana, "/case/clip", {"ben"}));
        must(site.remove(site.ana, "/case/removed"));
        site.strand.runFor(5s);
        site.loseCatalog();

        QCOMPARE(site.list(site.ana, "/case"), (Paths{"/case/clip", "/case/private"}));
        QVERIFY(must(site.get(site.ben, "/case/clip")) == clip_);
        QCOMPARE(must(site.get(site.ben, "/case/clip", 1)), "first");
        VERIFY_FAILS(site.get(site.ben, "/case/private"), "not shared with");
        QVERIFY(must(site.put(site.ben, "/copy", clip_)).deduplicated);
    }

    void allOfItIsInTheAuditTrail() {
        DriveSite site;
        must(site.ana.change(drive::requestTo(proto::DriveRequest::MAKE_FOLDER, "/case")));
        must(site.put(site.ana, "/case/note", "words"));
        QVERIFY(!site.get(site.ben, "/case/note"));
        must(site.setAccess(site.ana, "/case/note", {"ben"}));
        must(site.get(site.ben, "/case/note"));
        must(site.remove(site.ana, "/case/note"));
        site.choose(proto::NO_DEDUP);
        VERIFY_CONTAINS(site.auditTrail(),
                        fmt::format("ana FILED Made the folder /case.\n"
                                    "ana FILED Put /case/note, as version 1, of {}.\n"
                                    "ben REFUSED Was refused /case/note.\n"
                                    "ana FILED Set the access to /case/note: ben can read.\n"
                                    "ben EXPORTED Got version 1 of /case/note.\n"
                                    "ana FILED Removed /case/note.\n"
                                    "operator CHANGED Deduplication is off.\n",
                                    formatBytes(5)));
    }
};

const Registration<DriveTest> driveTest("drive");

} // namespace centipede::test

#include "drive_test.moc"
