#include "core/analysis/heat_map.hpp"
#include "core/analysis/rehearsal.hpp"
#include "core/analysis/storage_node.hpp"
#include "core/analysis/survival.hpp"
#include "core/analysis/trade.hpp"
#include "core/analysis/weakest_pair.hpp"
#include "core/geo/covering.hpp"
#include "core/planning/capacity.hpp"
#include "tests/support/made_up.hpp"
#include "tests/support/property.hpp"
#include "tests/support/testing.hpp"

namespace centipede::test {

namespace {

double plainlyLost(const Fleet& fleet, const Schedule& schedule, const Attack& attack) {
    return std::ranges::fold_left(chancesLost(schedule, chancesDestroyed(fleet, attack)), 0.0,
                                  std::plus());
}

/// Every way to give each holder to the first disc, the second, or neither.
double pairByBruteForce(std::span<const Point> points, std::size_t count) {
    double best = 1e18;
    for (int ways = static_cast<int>(std::pow(3, points.size())), way = 0; way < ways; ++way) {
        std::array<std::vector<Point>, 3> groups;
        for (int digits = way; const Point point : points) {
            groups.at(static_cast<std::size_t>(digits % 3)).push_back(point);
            digits /= 3;
        }
        const auto radius = [](const std::vector<Point>& group) {
            return group.empty() ? 0 : smallestCovering(group, group.size()).radius;
        };
        if (groups[0].size() + groups[1].size() == count) {
            best = std::min(best, std::max(radius(groups[0]), radius(groups[1])));
        }
    }
    return best;
}

} // namespace

class AnalysisTest : public QObject {
    Q_OBJECT

    Fleet fleet_ = scatteredFleet(40, 2);
    PlanRequest request_{.code = Code{6, 4}};
    std::shared_ptr<const Plan> plan_;

private Q_SLOTS:
    void initTestCase() { plan_ = std::make_shared<Plan>(must(makePlan(fleet_, request_))); }

    void theQuickChancesAreTheGeodesicOnes() {
        QVERIFY(holds([](std::uint64_t seed) {
            const double side = std::pow(10, anyOf(2, 6)) * 3;
            const Fleet fleet = scatteredFleet(30, seed, side);
            // One rim runs exactly through a camera.
            const Attack attack{
                {fleet[0].position, distanceM(fleet[0].position, fleet[1].position)},
                {fleet[2].position, side / 2, side / 3}};
            const std::vector<double> quick = Ground(fleet).chancesDestroyed(attack);
            RC_ASSERT(quick[1] == 1);
            RC_ASSERT(
                std::ranges::equal(quick, chancesDestroyed(fleet, attack), [](double a, double b) {
                    return (a == 0) == (b == 0) && std::abs(a - b) < 1e-5;
                }));
        }));
    }

    void manyAttacksAtOnceLoseWhatEachDoesAlone() {
        SeededRandom random(3);
        std::vector<Attack> attacks;
        for (int i = 0; i < 70; ++i) {
            attacks.push_back({{fleet_[random.below(40)].position, random.between(0, 3000), 4000},
                               {fleet_[random.below(40)].position, random.between(0, 1000)}});
        }
        const ExpectedLosses losses =
            must(expectedLosses(Ground(fleet_), std::array{&plan_->schedule}, attacks));
        QCOMPARE_GT(std::ranges::max(losses.lost[0]), 10);
        for (std::size_t i = 0; i < attacks.size(); ++i) {
            QCOMPARE_LT(
                std::abs(losses.lost[0][i] - plainlyLost(fleet_, plan_->schedule, attacks[i])),
                1e-4);
        }
    }

    void theHeatMapShowsWhatAnAttackOnEachCellLoses() {
        const Ground ground(fleet_);
        const HeatMap safe =
            must(makeHeatMap(ground, plan_->schedule, {.radiusM = plan_->safeRadiusM() - 1}));
        QCOMPARE(std::ranges::max(safe.lost), 0);
        const Disc shape{.radiusM = 1.5 * plan_->safeRadiusM(), .falloffM = 5000};
        const HeatMap heat = must(makeHeatMap(ground, plan_->schedule, shape));
        QCOMPARE_GT(heat.lost[heat.worstCell()], 1);
        QCOMPARE(heat.lost.front() + heat.lost.back(), 0);
        for (std::size_t cell = heat.worstCell() % 97; cell < heat.lost.size(); cell += 97) {
            const Attack there{{heat.centreOfCell(cell), shape.radiusM, shape.falloffM}};
            QCOMPARE_LT(std::abs(heat.lost[cell] - plainlyLost(fleet_, plan_->schedule, there)),
                        1e-4);
        }
    }

    void survivalIsWholeUpToEachStrategysSafeRadius() {
        const std::vector<Rival> rivals = must(planRivals(fleet_, request_, plan_));
        QCOMPARE(rivals.size(), 4U);
        const Survival survival = must(survivalOf(Ground(fleet_), rivals, 0));
        for (std::size_t rival = 0; rival < rivals.size(); ++rival) {
            const Plan& plan = *rivals[rival].plan;
            for (std::size_t step = 0; step < survival.radiiM.size(); step += 3) {
                double lost = 0;
                for (const Camera& camera : fleet_) {
                    lost += plainlyLost(fleet_, plan.schedule,
                                        {{camera.position, survival.radiiM[step]}});
                }
                QCOMPARE_LT(std::abs(survival.shares[rival][step] - (1 - lost / 40 / 40)), 1e-9);
                QVERIFY(survival.radiiM[step] >= plan.safeRadiusM() || lost == 0);
            }
            QCOMPARE_LT(survival.shares[rival].back(), 0.2);
        }
        QCOMPARE_LT(survival.onOwnCards.front(), 1);
    }

    void theWeakestPairMatchesBruteForce() {
        for (std::uint64_t seed = 1; seed <= 12; ++seed) {
            const Fleet fleet = scatteredFleet(9, seed);
            const Code code{7, 1 + seed % 5};
            const Schedule schedule =
                must(makePlan(fleet, {.code = code, .strategy = Strategy::Random})).schedule;
            double best = 1e18;
            for (const Placement& placement : schedule) {
                std::vector<Point> points;
                for (const std::size_t holder : placement.holders) {
                    points.push_back(LocalPlane({48, 11}).toPlane(fleet[holder].position));
                }
                best = std::min(best, pairByBruteForce(points, code.spare() + 1));
            }
            const WeakestPair pair = must(findWeakestPair(fleet, schedule));
            QCOMPARE_LT(std::abs(pair.discs[0].radiusM - best), 0.01);
            QVERIFY(footageLost(schedule, camerasInside(fleet, pair.discs))[pair.camera]);
        }
    }

    void fewerDaysBuyALargerRadius() {
        const std::vector<TradePoint> points = must(tradeDaysForRadius(fleet_, request_));
        QCOMPARE_GE(points.size(), 3U);
        QCOMPARE_GT(points.front().daysKept, 1.4 * points.back().daysKept);
        QCOMPARE_GT(points.back().plan->safeRadiusM(), 1.2 * points.front().plan->safeRadiusM());
        for (const TradePoint& point : points) {
            QCOMPARE_GE(capacityOf(fleet_, point.plan->schedule).daysKept(),
                        *point.request.keepDays);
        }
        QVERIFY(must(makePlan(fleet_, points[1].request)).schedule == points[1].plan->schedule);
    }

    void theSuggestedNodeHelpsMoreThanOneInTheMiddle() {
        const NodeSuggestion found = must(suggestStorageNode(fleet_, request_));
        Fleet larger = fleet_;
        larger.push_back(found.site.node);
        QVERIFY(must(makePlan(larger, request_)).schedule == found.plan.schedule);
        QCOMPARE_GT(found.plan.safeRadiusM(), 1.03 * plan_->safeRadiusM());
        larger.back().position = centreOf(positionsOf(fleet_));
        QCOMPARE_GT(found.plan.safeRadiusM(), must(makePlan(larger, request_)).safeRadiusM());
    }

    void aRehearsalRebuildsExactlyWhatCountingPredicts() {
        const std::vector<bool> destroyed = drawDestroyed(std::vector(40, 0.4), 1);
        const DrillOutcome outcome = must(rehearse(fleet_, plan_->schedule, destroyed));
        QCOMPARE(outcome.lost, footageLost(plan_->schedule, destroyed));
        QVERIFY(std::ranges::contains(outcome.lost, true) &&
                std::ranges::contains(outcome.lost, false));
    }
};

const Registration<AnalysisTest> analysisTest("analysis");

} // namespace centipede::test

#include "analysis_test.moc"
