#include "core/healing/rebuild.hpp"
#include "core/planning/replanning.hpp"
#include "tests/support/made_up.hpp"
#include "tests/support/property.hpp"
#include "tests/support/testing.hpp"

namespace centipede::test {

class AdaptiveTest : public QObject {
    Q_OBJECT

    static constexpr PlanRequest quick{.strategy = Strategy::Gec, .adaptive = true};

    static std::string chosen(const Offers& offers, const Wish& wish, std::size_t most) {
        return offers.choose(wish, most).transform(formatCode).value_or("none");
    }

private Q_SLOTS:
    void theWeightSetsTheRateAndRoomAndBatteriesLimitIt() {
        std::vector<Offer> devices(12, {100, 100});
        QCOMPARE(chosen(Offers(devices, 0.99), {0, 100, 0.8}, 12), "12,6");
        QCOMPARE(chosen(Offers(devices, 0.99), {0, 100, 0.9}, 12), "12,4");
        QCOMPARE(chosen(Offers(devices, 0.99), {700, 100, 0.9}, 12), "12,7");
        QCOMPARE(chosen(Offers(devices, 0.99), {1300, 100, 0.9}, 12), "none");
        std::fill_n(devices.begin(), 9, Offer{100, 99});
        QCOMPARE(chosen(Offers(devices, 0.99), {0, 100, 0.8}, 12), "6,3");
        QCOMPARE(formatCode(Offers(devices).choose({0, 100, 0.8}, 12, 0, devices.back()).value()),
                 "4,2");
    }

    void ofEqualRatesTheMoreAvailableWins() {
        QCOMPARE_LT(std::abs(availabilityOf({.n = 3, .k = 2}, 0.9) - 0.972), 1e-12);
        std::vector<Offer> devices(30, {1, 100});
        std::fill_n(devices.begin(), 24, Offer{1, 80});
        QCOMPARE(chosen(Offers(devices), {0, 100, 0.8}, 12), "12,6");
        // Where most devices will be down, fewer are safer.
        std::fill_n(devices.begin(), 24, Offer{1, 1});
        QCOMPARE(chosen(Offers(devices), {0, 100, 0.8}, 12), "2,1");
    }

    void aPriorityIsAllThatAnOperatorSets() {
        Fleet fleet = scatteredFleet(30);
        fleet[1].priority = Priority::Important;
        fleet[2].priority = Priority::Critical;
        const Plan plan = must(makePlan(fleet, {.adaptive = true}));
        QVERIFY((plan.schedule[0].code == Code{.n = 12, .k = 8, .reserve = 8}));
        QVERIFY((plan.schedule[1].code == Code{.n = 12, .k = 6, .reserve = 6}));
        QVERIFY((plan.schedule[2].code == Code{.n = 12, .k = 4}));
        QCOMPARE_GT(plan.weakestSpots[2].radiusM, plan.weakestSpots[0].radiusM);

        const EarlierPlan earlier{fleet, plan.schedule};
        fleet[0].priority = Priority::Critical;
        const Plan raised = must(replan(fleet, {.adaptive = true}, earlier));
        QCOMPARE(raised.schedule[0].code.k, 4U);
        QVERIFY(raised.schedule[0].holders == plan.schedule[0].holders);
        QCOMPARE(movementSince(earlier, fleet, raised.schedule).moved, 12U);
        VERIFY_CONTAINS(messageOf(makePlan(scatteredFleet(2), quick)), "needs 3 nodes");
    }

    void aCriticalCameraGetsTheHoldersThatOutlastAPowerCut() {
        Fleet fleet = scatteredFleet(60);
        for (std::size_t node = 0; node < fleet.size(); ++node) {
            fleet[node].batterySeconds = node % 3 == 0 ? 86'400 : 7200;
        }
        fleet[1].priority = Priority::Critical;
        const Plan plan = must(makePlan(fleet, quick));
        const auto lasts = [](std::size_t node) { return node % 3 == 0; };
        QVERIFY(std::ranges::all_of(plan.schedule[1].holders, lasts));
        QVERIFY(!std::ranges::all_of(plan.schedule[2].holders, lasts));
    }

    void noFleetLeavesACameraWithoutRedundancy() {
        QVERIFY(holds([] {
            SeededRandom random(anyOf(1, 1'000'000));
            Fleet fleet = scatteredFleet(anyOf(3, 30), random.next());
            for (Camera& camera : fleet) {
                camera.priority = static_cast<Priority>(random.below(3));
                camera.batterySeconds = std::pow(10, random.between(1, 5));
                camera.storageBytes = std::pow(10, random.between(8, 12));
                camera.bitsPerSecond = random.between(1e5, 2e7);
            }
            const Result<Plan> plan = makePlan(fleet, quick);
            RC_ASSERT(messageOf(plan) == "no error");
            for (const Placement& placement : plan->schedule) {
                RC_ASSERT(placement.code.spare() >= usualCodeFor(fleet.size() - 1).spare());
                RC_ASSERT(placement.code.spare() >= 1U &&
                          placement.holders.size() == placement.code.n);
            }
        }));
    }

    void reserveShardsAreMadeAndCheckedWithNoKey() {
        constexpr Code code{.n = 5, .k = 3, .reserve = 4};
        SealingCamera camera;
        const SealedPart part = camera.next(code);
        QCOMPARE(part.shards.size(), 5 * part.header->shardSize());
        const std::array held{part.shard(0), part.shard(3), part.shard(4)};
        std::vector<Shard> reserve;
        for (const std::size_t index : {5U, 7U, 8U}) {
            reserve.push_back(rebuildShard(held, index).value());
        }
        QVERIFY(!rebuildShard(held, 9));
        QVERIFY(must(Opener(camera.reader).open(reserve)) == madeUpPart(0, SealingCamera::start));
        reserve[0].data[0] ^= '\1';
        QVERIFY(!reserve[0].isIntact());
        QCOMPARE(shardsWanted(code, code), 5U);
        QCOMPARE(shardsWanted(code, {.n = 4, .k = 2}), 6U);
        QCOMPARE(shardsWanted(code, {.n = 5, .k = 1}), 9U);
    }
};

const Registration<AdaptiveTest> adaptiveTest("adaptive");

} // namespace centipede::test

#include "adaptive_test.moc"
