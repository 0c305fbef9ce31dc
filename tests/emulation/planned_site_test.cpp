#include "core/emulation/drill.hpp"
#include "core/media/video_file.hpp"
#include "core/planning/capacity.hpp"
#include "core/planning/safety.hpp"
#include "core/site/plan_file.hpp"
#include "tests/support/made_up.hpp"
#include "tests/support/recorded_site.hpp"
#include "tests/support/videos.hpp"

namespace centipede::test {

/// What the planner says, against what an emulated network really does.
class PlannedSiteTest : public QObject {
    Q_OBJECT

    Scratch scratch_;
    SiteFolder folder_{scratch_ / "site"};
    SiteConfig config_{.fleet = scatteredFleet(16), .plan = {.code = Code{6, 3}, .keepDays = 1}};
    Plan plan_;
    std::unique_ptr<EmulatedSite> site_;

    /// The cameras whose footage cannot be read after the attack.
    std::vector<bool> reallyLost(std::span<const Disc> discs, std::uint64_t seed) {
        must(strike(*site_, discs, seed));
        std::vector<bool> lost(config_.fleet.size());
        for (std::size_t camera = 0; camera + 1 < lost.size(); ++camera) {
            lost[camera] =
                must(retrieveClip(site_->access(), {config_.fleet[camera].id})).report.frames < 150;
        }
        must(site_->restore());
        return lost;
    }

private Q_SLOTS:
    void theSiteRunsTheScheduleThatItWasGiven() {
        config_.video = makeVideo(scratch_ / "source.mp4");
        config_.fleet.back().storageOnly = true;
        config_.schedule =
            must(makePlan(config_.fleet, {.code = Code{6, 3}, .seed = 9, .keepDays = 1})).schedule;
        plan_ = must(planOf(config_));
        QVERIFY(plan_.schedule != must(makePlan(config_.fleet, config_.plan)).schedule);
        must(EmulatedSite::create(folder_, config_));
        const auto recording = must(EmulatedSite::open(folder_, {.pace = Pace::Once}));
        must(recording->waitUntilStored());
        const SiteHealth health = recording->snapshot().health;
        QVERIFY(health.plan->schedule == config_.schedule);
        QVERIFY(!health.cameras.back().head);
        must(recording->close());
    }

    void theHoldersKeepAsManyBytesAsCapacitySays() {
        double videoBytes = 0;
        VideoFile video = must(VideoFile::open(config_.video));
        while (const std::optional<Packet> packet = must(video.next())) {
            videoBytes += static_cast<double>(packet->data.size());
        }
        const Capacity capacity =
            capacityOf(config_.fleet, plan_.schedule, {.bitsPerSecond = videoBytes * 8 / 6});
        site_ = must(EmulatedSite::open(folder_, {.pace = std::nullopt}));
        for (std::size_t node = 0; node < config_.fleet.size(); ++node) {
            const double predicted = capacity.nodes[node].downlinkBitsPerSecond / 8 * 6;
            const auto held = static_cast<double>(site_->nodeStatus(node)->heldBytes);
            QVERIFY2(std::abs(held - predicted) <= 0.05 * predicted + 500,
                     fmt::format("{} for {}", held, predicted).c_str());
        }
    }

    void theSafeRadiusIsWhereRealFootageBeginsToBeLost() {
        Disc attack = plan_.weakestSpots[plan_.weakest];
        QVERIFY(reallyLost({&attack, 1}, 1)[plan_.weakest]);
        attack.radiusM -= 0.01;
        QVERIFY(!std::ranges::contains(reallyLost({&attack, 1}, 1), true));
    }

    void drawnAttacksLoseWhatTheirDrawPredicts() {
        const std::array discs{Disc{config_.fleet[0].position, 3000, 4000},
                               Disc{config_.fleet[1].position, 2000, 3000}};
        std::ptrdiff_t losses = 0;
        for (std::uint64_t seed = 1; seed <= 4; ++seed) {
            const std::vector<bool> lost = reallyLost(discs, seed);
            QCOMPARE(lost,
                     footageLost(plan_.schedule,
                                 drawDestroyed(chancesDestroyed(config_.fleet, discs), seed)));
            losses += std::ranges::count(lost, true);
        }
        QVERIFY(losses > 0 && losses < 4 * 15);
    }

    void cleanupTestCase() { site_.reset(); }
};

const Registration<PlannedSiteTest> plannedSiteTest("planned_site");

} // namespace centipede::test

#include "planned_site_test.moc"
