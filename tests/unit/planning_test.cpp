#include "core/geo/covering.hpp"
#include "core/planning/clustering.hpp"
#include "core/planning/planner.hpp"
#include "core/planning/safety.hpp"
#include "core/samples/samples.hpp"
#include "tests/support/made_up.hpp"
#include "tests/support/property.hpp"
#include "tests/support/testing.hpp"

#include <set>

namespace centipede::test {

namespace {

constexpr std::array searchingStrategies{Strategy::Spread,     Strategy::Gec,
                                         Strategy::GecStorage, Strategy::GecDensity,
                                         Strategy::KMeans,     Strategy::Random};

bool losesFootage(const Fleet& fleet, const Schedule& schedule, const Disc& disc) {
    return std::ranges::contains(footageLost(schedule, camerasInside(fleet, std::span(&disc, 1))),
                                 true);
}

/// The mean number of cameras lost to two discs, each a fifth of the site's width, placed anywhere.
double pairedLoss(const Fleet& fleet, const Schedule& schedule, double sideM) {
    SeededRandom random(99);
    const LocalPlane plane({48, 11});
    const auto anywhere = [&] {
        return Disc{plane.toGlobe({random.between(0, sideM), random.between(0, sideM)}), sideM / 5};
    };
    double lost = 0;
    for (int i = 0; i < 2000; ++i) {
        const std::array discs{anywhere(), anywhere()};
        lost += static_cast<double>(
            std::ranges::count(footageLost(schedule, camerasInside(fleet, discs)), true));
    }
    return lost / 2000;
}

} // namespace

class PlanningTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void distancesAreOnTheEllipsoid() {
        // A degree of the equator, and the meridian's quadrant, of WGS84.
        QCOMPARE_LT(std::abs(distanceM({0, 179.5}, {0, -179.5}) - 111'319.491), 0.001);
        QCOMPARE_LT(std::abs(distanceM({0, 0}, {90, 0}) - 10'001'965.729), 0.001);
    }

    void theTwoCoveringSearchesAgree() {
        QVERIFY(holds([](std::uint64_t seed) {
            SeededRandom random(seed);
            std::vector<Point> points(anyOf(2, 20));
            // A coarse grid, for many repeated, collinear and cocircular points.
            const std::size_t grid = seed % 2 == 0 ? 5 : 5000;
            for (Point& point : points) {
                point = {static_cast<double>(random.below(grid)),
                         static_cast<double>(random.below(grid))};
            }
            const std::size_t count = anyOf(1, points.size());
            const Circle swept =
                smallestCovering(points, std::vector<std::size_t>(points.size(), 1), count);
            RC_ASSERT(std::abs(smallestCovering(points, count).radius - swept.radius) < 1e-3);
        }));
    }

    void everyStrategyHonoursTheRules() {
        QVERIFY(holds([](std::uint64_t seed) {
            const Fleet fleet = scatteredFleet(anyOf(2, 24), seed, seed % 7 == 0 ? 0 : 4000);
            const std::size_t n = anyOf(1, fleet.size() - 1);
            const PlanRequest request{
                Code{n, anyOf(1, n)}, anyOf(n, n + 2),
                searchingStrategies.at(anyOf(0, searchingStrategies.size() - 1)), seed};
            const Plan plan = must(makePlan(fleet, request));
            std::vector<std::size_t> load(fleet.size());
            for (std::size_t camera = 0; camera < fleet.size(); ++camera) {
                const auto& holders = plan.schedule[camera].holders;
                RC_ASSERT(std::set(holders.begin(), holders.end()).size() == n);
                RC_ASSERT(!std::ranges::contains(holders, camera));
                for (const std::size_t holder : holders) {
                    ++load[holder];
                }
            }
            RC_ASSERT(std::ranges::max(load) <= *request.slots);
            RC_ASSERT(plan.safeRadiusM() <= plan.boundM);
        }));
    }

    void theSafeRadiusIsAttainedAndNoSmallerAttackWins() {
        const Fleet fleet = scatteredFleet(20, 3);
        const Plan plan = must(makePlan(fleet, {.code = Code{6, 4}}));
        QVERIFY(losesFootage(fleet, plan.schedule, plan.weakestSpots[plan.weakest]));
        const LocalPlane plane({48, 11});
        double smallestOnGrid = 1e9;
        for (int x = 0; x <= 4000; x += 40) {
            for (int y = 0; y <= 4000; y += 40) {
                smallestOnGrid =
                    std::min(smallestOnGrid, safeRadiusAtM(fleet, plan.schedule,
                                                           plane.toGlobe({1.0 * x, 1.0 * y})));
            }
        }
        QCOMPARE_GE(smallestOnGrid, plan.safeRadiusM());
        QCOMPARE_LT(smallestOnGrid, plan.safeRadiusM() + 30);
    }

    void theChanceOfLossEqualsTheSumOverEveryOutcome() {
        const Fleet fleet = scatteredFleet(10);
        const Schedule schedule = must(makePlan(fleet, {.code = Code{6, 4}})).schedule;
        const std::array discs{Disc{fleet[0].position, 2500, 1500},
                               Disc{fleet[1].position, 1800, 4000}};
        const std::vector<double> destroyed = chancesDestroyed(fleet, discs);
        for (std::size_t camera = 0; camera < 10; ++camera) {
            double spared = 1;
            for (const Disc& disc : discs) {
                const double away = distanceM(disc.centre, fleet[camera].position);
                spared *= away <= disc.radiusM ? 1 - std::exp(-away / *disc.falloffM) : 1;
            }
            QCOMPARE_LT(std::abs(destroyed[camera] - (1 - spared)), 1e-12);
        }
        std::vector<double> expected(10);
        for (unsigned outcome = 0; outcome < 1U << 10U; ++outcome) {
            std::vector<bool> fell(10);
            double chance = 1;
            for (std::size_t camera = 0; camera < 10; ++camera) {
                fell[camera] = (outcome >> camera & 1U) != 0;
                chance *= fell[camera] ? destroyed[camera] : 1 - destroyed[camera];
            }
            const std::vector<bool> lost = footageLost(schedule, fell);
            std::ranges::transform(expected, lost, expected.begin(),
                                   [&](double sum, bool is) { return is ? sum + chance : sum; });
        }
        const std::vector<double> computed = chancesLost(schedule, destroyed);
        QVERIFY(std::ranges::any_of(expected,
                                    [](double chance) { return chance > 0.1 && chance < 0.9; }));
        QVERIFY(std::ranges::equal(computed, expected,
                                   [](double a, double b) { return std::abs(a - b) < 1e-12; }));
    }

    void drawsFollowTheirChancesAndTheirSeed() {
        const std::vector<double> chances(4000, 0.25);
        QVERIFY(drawDestroyed(chances, 1) == drawDestroyed(chances, 1));
        QVERIFY(drawDestroyed(chances, 1) != drawDestroyed(chances, 2));
        QCOMPARE_LT(std::abs(std::ranges::count(drawDestroyed(chances, 1), true) - 1000), 100);
    }

    void reproducesThePapersSchedule() {
        SiteConfig site = must(sampleSite(changshaSample));
        site.plan.strategy = Strategy::Given;
        const Plan plan = must(makePlan(site.fleet, site.plan));
        QCOMPARE(std::lround(plan.safeRadiusM()), 2389);
        QCOMPARE(std::lround(plan.boundM), 3998);
    }

    void spreadNearsTheBoundWithoutBunching() {
        const SiteConfig changsha = must(sampleSite(changshaSample));
        const Plan small = must(makePlan(changsha.fleet, changsha.plan));
        QCOMPARE_GE(small.safeRadiusM(), 0.97 * small.boundM);

        const Fleet fleet = scatteredFleet(50);
        const Plan spread = must(makePlan(fleet, {}));
        const Plan gec = must(makePlan(fleet, {.strategy = Strategy::Gec}));
        QCOMPARE_GE(spread.safeRadiusM(), 0.85 * spread.boundM);
        QCOMPARE_GT(spread.safeRadiusM(), 1.2 * gec.safeRadiusM());
        QCOMPARE_LE(pairedLoss(fleet, spread.schedule, 4000),
                    pairedLoss(fleet, gec.schedule, 4000));
    }

    void planningCanBeCancelled() {
        const std::stop_source stop;
        const auto onStep = [&](std::string_view stage, std::size_t, std::size_t) {
            if (stage.contains("Widening")) {
                stop.request_stop();
            }
        };
        VERIFY_FAILS(makePlan(scatteredFleet(30), {}, {onStep, stop.get_token()}), "cancelled");
    }

    void gecBeatsChanceAndASeedFixesAPlan() {
        const Fleet fleet = must(sampleSite(townSample)).fleet;
        const auto mean = [&](Strategy strategy) {
            double total = 0;
            for (const Disc& spot : must(makePlan(fleet, {.strategy = strategy})).weakestSpots) {
                total += spot.radiusM;
            }
            return total / static_cast<double>(fleet.size());
        };
        QCOMPARE_GT(mean(Strategy::Gec), 1.2 * mean(Strategy::Random));
        const auto schedule = [&](std::uint64_t seed) {
            return must(makePlan(fleet, {.seed = seed})).schedule;
        };
        QVERIFY(schedule(5) == schedule(5));
        QVERIFY(schedule(5) != schedule(6));
    }

    void aSiteAcrossTheDateLineIsAsSafeAsAnywhere() {
        Fleet fleet = scatteredFleet(15);
        const Plan here = must(makePlan(fleet, {}));
        for (Camera& camera : fleet) {
            camera.position.lon = std::remainder(camera.position.lon + 168.97, 360);
        }
        QCOMPARE_LT(
            std::abs(assess(fleet, here.schedule, here.slots).safeRadiusM() - here.safeRadiusM()),
            0.01);
    }

    void clusteringFindsTwoVillages() {
        SeededRandom random(1);
        std::vector<Point> points;
        for (int i = 0; i < 60; ++i) {
            points.push_back(
                {random.between(0, 100) + (i < 45 ? 0 : 5000), random.between(0, 100)});
        }
        const std::vector<std::size_t> means = kMeans(points, 2, random);
        QCOMPARE(std::ranges::count(means, means.front()), 45);
        const std::vector<std::size_t> peaks = densityPeaks(points).cluster;
        for (std::size_t i = 45; i < 60; ++i) {
            QVERIFY(peaks[i] != 0 && !std::ranges::contains(std::span(peaks).first(45), peaks[i]));
        }
    }

    void aSmallFleetGetsASmallerCode() {
        QCOMPARE(must(provisionFor(scatteredFleet(13), {})).code, (Code{12, 8}));
        QCOMPARE(must(provisionFor(scatteredFleet(6), {})).code, (Code{5, 3}));
        QCOMPARE(must(provisionFor(scatteredFleet(3), {})).code, (Code{2, 1}));
        QCOMPARE(must(provisionFor(scatteredFleet(40), {})).slots.front(), 15U);
    }

    void slotsFollowStorage() {
        Fleet fleet = scatteredFleet(30);
        for (std::size_t i = 0; i < fleet.size(); ++i) {
            fleet[i].storageBytes = i < 15 ? 32e9 : 64e9;
        }
        const Plan plan = must(makePlan(fleet, {}));
        QCOMPARE(plan.slots.front(), 10U);
        QCOMPARE(plan.slots.back(), 20U);
        QCOMPARE_LE(std::ranges::count_if(plan.schedule,
                                          [](const Placement& each) {
                                              return std::ranges::contains(each.holders, 0U);
                                          }),
                    10);
        QCOMPARE_LE(plan.safeRadiusM(), plan.boundM);
    }

    void anImpossibleRequestSaysWhatWouldFixIt() {
        Fleet fleet = scatteredFleet(6);
        VERIFY_FAILS(makePlan(scatteredFleet(1), {}), "at least 2");
        VERIFY_FAILS(makePlan(fleet, {.code = Code{12, 8}}), "use a code such as 5,3");
        VERIFY_FAILS(makePlan(fleet, {.slots = 4}), "at least 5 slots");
        VERIFY_FAILS(makePlan(fleet, {.strategy = Strategy::Given}), "needs a holders column");
        fleet[0].givenHolders = {fleet[0].id};
        VERIFY_FAILS(makePlan(fleet, {.strategy = Strategy::Given}), "lists itself");
        fleet[1].id = fleet[0].id;
        VERIFY_FAILS(makePlan(fleet, {}), "two cameras have the id");
    }
};

const Registration<PlanningTest> planningTest("planning");

} // namespace centipede::test

#include "planning_test.moc"
