#include "core/emulation/drill.hpp"
#include "core/planning/safety.hpp"
#include "tests/support/made_up.hpp"
#include "tests/support/recorded_site.hpp"
#include "tests/support/videos.hpp"

namespace centipede::test {

class RunningSiteTest : public QObject {
    Q_OBJECT

    Scratch scratch_;
    SiteConfig config_;
    QStringList frames_;

    SiteFolder create(const char* name) {
        SiteFolder folder(scratch_ / name);
        must(EmulatedSite::create(folder, config_));
        return folder;
    }

    static bool allHaveRecorded(const EmulatedSite& site, Duration length) {
        return std::ranges::all_of(site.snapshot().health.cameras, [&](const CameraHealth& camera) {
            return camera.recording && camera.head &&
                   camera.head->end - camera.head->runStart >= length;
        });
    }

    /// The file is the source, looped, but for B-frames that had yet to leave the camera.
    bool isTheSource(const Path& file) {
        const QStringList got = frameHashes(file);
        return got.size() >= 25 &&
               got.first(got.size() - 1) ==
                   (frames_ + frames_ + frames_ + frames_).mid(0, got.size() - 1);
    }

private Q_SLOTS:
    void initTestCase() {
        config_ = {.fleet = scatteredFleet(10),
                   .plan = {.code = Code{5, 3}},
                   .video = makeVideo(scratch_ / "v.mp4")};
        frames_ = frameHashes(config_.video);
    }

    void aDestroyedNodeIsGoneAtOnceAndRestoreBringsItBack() {
        const SiteFolder folder = create("destroy");
        const auto site = must(EmulatedSite::open(folder, {}));
        VERIFY_SOON(allHaveRecorded(*site, 7s));
        const WallTime sealedUpTo = site->nodeStatus(0)->head->end;
        must(site->destroy({0, 1}));
        const WallTime hit = site->snapshot().cameras[0].destroyedAt.value();
        QVERIFY(!site->nodeStatus(0));
        QVERIFY(!pathExists(folder.store(config_.fleet, 0)));

        const Retrieval got =
            must(retrieveToFiles(site->access(), {CameraId("c0")}, scratch_ / "hit.mp4"));
        QVERIFY(isTheSource(got.files.at(0)));
        QCOMPARE_GE(got.report.captured->to, sealedUpTo - 1s);
        QCOMPARE_LE(got.report.captured->to, hit);
        VERIFY_SOON(site->snapshot().health.cameras[0].state == CameraHealth::State::Silent);

        std::filesystem::remove_all(folder.wreck(config_.fleet, 1));
        must(site->restore());
        VERIFY_SOON(allHaveRecorded(*site, 2s) &&
                    site->snapshot().health.cameras[1].head->runStart > hit);
        must(site->close());
        for (const char* camera : {"c0", "c1"}) {
            const Retrieval both =
                must(retrieveToFiles(site->access(), {CameraId(camera)}, scratch_ / camera));
            QCOMPARE(both.files.size(), 2U);
            QCOMPARE(both.report.gaps.back().kind, Gap::Kind::NotRecorded);
        }
    }

    void whatIsReallyRecoveredIsWhatThePlanPredicts() {
        const auto site = must(EmulatedSite::open(create("drill"), {}));
        VERIFY_SOON(allHaveRecorded(*site, 2s));
        const Plan plan = *site->snapshot().health.plan;
        Disc attack = plan.weakestSpots[plan.weakest];
        for (const double beyond : {-0.01, 0.02}) {
            attack.radiusM += beyond;
            QVERIFY(!must(strike(*site, {&attack, 1}, 1)).empty());
            const std::vector<bool> predicted =
                footageLost(plan.schedule, camerasInside(config_.fleet, {&attack, 1}));
            std::vector<bool> lost(predicted.size());
            for (const Recovery& recovery : must(checkRecovery(*site))) {
                lost[recovery.camera] = !recovery.recovered;
            }
            QCOMPARE(lost, predicted);
            QCOMPARE(static_cast<bool>(lost[plan.weakest]), beyond > 0);
        }
    }

    void aSiteReopensWithItsFootageItsScheduleAndItsDead() {
        const SiteFolder folder = create("reopen");
        auto site = must(EmulatedSite::open(folder, {}));
        VERIFY_FAILS(EmulatedSite::open(folder, {}), "open in another program");
        VERIFY_FAILS(folder.erase(), "open in another program");
        VERIFY_SOON(allHaveRecorded(*site, 2s));
        must(site->destroy({9}));
        must(site->close());
        const SiteSnapshot before = site->snapshot();
        site.reset();

        site = must(EmulatedSite::open(folder, {}));
        const SiteSnapshot after = site->snapshot();
        QCOMPARE(after.health.epoch, 1U);
        QVERIFY(after.health.plan->schedule == before.health.plan->schedule);
        QVERIFY(after.cameras[9].destroyed && after.cameras[9].destroyedAt);
        const SiteReading attached = must(openForReading(folder));
        QVERIFY(!attached.hosted);
        const WallTime closedAt = before.health.cameras[0].head->end;
        const Retrieval got = must(retrieveToFiles(
            attached.access, {CameraId("c0"), {.to = closedAt}}, scratch_ / "old.mp4"));
        QVERIFY(got.report.gaps.empty());
        QVERIFY(isTheSource(got.files.at(0)));
    }

    void slowLinksAndAnOutageLoseNothing() {
        const auto site = must(
            EmulatedSite::open(create("links"), {.links = {.delay = 30ms, .bitsPerSecond = 4e6}}));
        VERIFY_SOON(allHaveRecorded(*site, 1s));
        must(site->setLink(0, {.down = true}));
        VERIFY_SOON(site->snapshot().health.cameras[0].state == CameraHealth::State::Silent);
        const NodeStatus cutOff = *site->nodeStatus(0);
        QCOMPARE_GT(cutOff.waitingParts, 3U);
        must(site->setLink(0, {}));
        VERIFY_SOON(site->nodeStatus(0)->waitingParts < 3);
        const Retrieval got = must(retrieveToFiles(
            site->access(), {CameraId("c0"), {.to = cutOff.head->end}}, scratch_ / "slow.mp4"));
        QVERIFY(got.report.gaps.empty());
        QVERIFY(isTheSource(got.files.at(0)));
        VERIFY_FAILS(site->setLink(0, {.delay = 1h}), "from 0 to 2000 ms");
    }

    void readingAStoppedSiteFirstEmptiesItsSpools() {
        const SiteFolder folder = create("spooled");
        auto site = must(EmulatedSite::open(folder, {}));
        VERIFY_SOON(allHaveRecorded(*site, 1s));
        must(site->setLink(0, {.down = true}));
        VERIFY_SOON(site->nodeStatus(0)->waitingParts > 3);
        must(site->close());
        const WallTime end = site->nodeStatus(0)->head->end;
        site.reset();
        const SiteReading stopped = must(openForReading(folder));
        QCOMPARE_LT(end - must(retrieveClip(stopped.access, {CameraId("c0")})).report.captured->to,
                    41ms);
    }

    void aRuinedCardIsOneMoreDestroyedCamera() {
        const RecordedSite site(config_.video, 7, {5, 3});
        must(replaceFile(site.store(site.holders()[0]) / "node.key", "ruined"));
        std::filesystem::copy_file(site.store(site.holders()[2]) / "held-00000001.log",
                                   site.store(site.holders()[1]) / "held-00000002.log");
        QCOMPARE(frameHashes(site.retrieve().files.at(0)), frames_);
        const SiteSnapshot now = must(openForReading(site.folder)).hosted->snapshot();
        VERIFY_CONTAINS(now.cameras[site.holders()[0]].fault, "node.key is not");
        VERIFY_CONTAINS(now.cameras[site.holders()[1]].fault, "belongs to node");
    }

    void aSiteIsNeverMadeOverOtherFiles() {
        must(makeFolders(scratch_ / "mine/keys"));
        VERIFY_FAILS(EmulatedSite::create(SiteFolder(scratch_ / "mine"), config_), "is not empty");
        QVERIFY(pathExists(scratch_ / "mine/keys"));
    }
};

const Registration<RunningSiteTest> runningSiteTest("running_site");

} // namespace centipede::test

#include "running_site_test.moc"
