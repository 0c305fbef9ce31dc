#include "core/base/text.hpp"
#include "core/planning/capacity.hpp"
#include "core/planning/replanning.hpp"
#include "tests/support/made_up.hpp"
#include "tests/support/property.hpp"
#include "tests/support/testing.hpp"

#include <QRegularExpression>

#include <set>

namespace centipede::test {

namespace {

constexpr std::array everyStrategy{Strategy::Spread,     Strategy::Gec,    Strategy::GecStorage,
                                   Strategy::GecDensity, Strategy::KMeans, Strategy::Random};

Fleet unevenFleet(std::size_t count, std::uint64_t seed) {
    Fleet fleet = scatteredFleet(count, seed);
    SeededRandom random(seed);
    for (Camera& camera : fleet) {
        camera.storageBytes = random.chance(0.5) ? 64e9 : 256e9;
        camera.bitsPerSecond = random.between(1e6, 6e6);
        camera.linkBitsPerSecond = random.chance(0.3) ? 20e6 : 200e6;
    }
    return fleet;
}

/// The paper's equations 3 to 5, written out.
bool meetsTheEquations(const Fleet& fleet, const Schedule& schedule, const PlanRequest& request) {
    std::vector<double> held(fleet.size());
    for (std::size_t i = 0; i < fleet.size(); ++i) {
        const double block = shardBytes(*fleet[i].bitsPerSecond, schedule[i].code);
        double seconds = 0;
        for (const std::size_t j : schedule[i].holders) {
            held[j] += block * 2 * 86'400 * request.keepDays.value_or(0);
            seconds +=
                8 * block / std::min(*fleet[i].linkBitsPerSecond, *fleet[j].linkBitsPerSecond);
        }
        const std::set distinct(schedule[i].holders.begin(), schedule[i].holders.end());
        if (seconds * 1000 > request.maxDelayMs.value_or(1e9) + 1e-4 ||
            distinct.size() != request.code->n || distinct.contains(i)) {
            return false;
        }
    }
    return std::ranges::equal(
        held, fleet, [](double bytes, const Camera& node) { return bytes <= *node.storageBytes; });
}

double numberAfter(const std::string& message, const char* word) {
    return QRegularExpression(QString(word) + " ([0-9.e+]+) ")
        .match(message.c_str())
        .captured(1)
        .toDouble();
}

} // namespace

class LimitsTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void everyStrategyMeetsTheLimitsOrNamesValuesThatWork() {
        int refusals = 0;
        for (std::uint64_t seed = 1; seed <= 36; ++seed) {
            SeededRandom random(seed);
            const Fleet fleet = unevenFleet(12 + random.below(14), seed);
            PlanRequest request{.code = Code{5, 3},
                                .strategy = everyStrategy.at(seed % everyStrategy.size()),
                                .seed = seed,
                                .keepDays = random.between(1, 4),
                                .maxDelayMs = random.between(100, 400)};
            Result<Plan> plan = makePlan(fleet, request);
            if (messageOf(plan).contains("storage limit")) {
                ++refusals;
                request.keepDays = numberAfter(messageOf(plan), "Keep");
                plan = makePlan(fleet, request);
            }
            if (messageOf(plan).contains("delay limit")) {
                ++refusals;
                request.maxDelayMs = numberAfter(messageOf(plan), "Allow");
                plan = makePlan(fleet, request);
            }
            QVERIFY(meetsTheEquations(fleet, must(plan).schedule, request));
            QCOMPARE_LE(plan->safeRadiusM(), plan->boundM);
        }
        QCOMPARE_GT(refusals, 10);
        QCOMPARE_LT(refusals, 60);
    }

    void aDelayLimitKeepsShardsOffSlowLinks() {
        Fleet fleet = scatteredFleet(30);
        for (std::size_t i = 0; i < fleet.size(); ++i) {
            fleet[i].bitsPerSecond = i < 5 ? 0.1e6 : 4e6;
            fleet[i].linkBitsPerSecond = i < 5 ? 5e6 : 100e6;
            fleet[i].storageBytes = 128e9;
        }
        for (const Strategy strategy : everyStrategy) {
            PlanRequest request{.code = Code{6, 4}, .strategy = strategy};
            const Schedule unlimited = must(makePlan(fleet, request)).schedule;
            request.maxDelayMs = 40;
            QVERIFY(!meetsTheEquations(fleet, unlimited, request));
            QVERIFY(meetsTheEquations(fleet, must(makePlan(fleet, request)).schedule, request));
        }
        VERIFY_FAILS(makePlan(fleet, {.code = Code{6, 4}, .maxDelayMs = 25}),
                     "over its link of 100 Mbit/s");
    }

    void aGivenScheduleIsHeldToTheLimitsToo() {
        Fleet fleet = scatteredFleet(3);
        for (std::size_t i = 0; i < 3; ++i) {
            fleet[i].givenHolders = {fleet[(i + 1) % 3].id};
        }
        must(makePlan(fleet, {.strategy = Strategy::Given, .keepDays = 5, .maxDelayMs = 11}));
        VERIFY_FAILS(makePlan(fleet, {.strategy = Strategy::Given, .keepDays = 6}),
                     "keeps only 5.8 days");
        VERIFY_FAILS(makePlan(fleet, {.strategy = Strategy::Given, .maxDelayMs = 10}),
                     "Allow 11 ms");
        VERIFY_FAILS(makePlan(fleet, {.keepDays = std::nan("")}), "0.001 to 3650 days");
    }

    void capacityFollowsFromTheSchedule() {
        Fleet fleet = scatteredFleet(3);
        fleet[0].bitsPerSecond = 8e6;
        fleet[1].storageBytes = 86.4e9;
        fleet[1].linkBitsPerSecond = 10e6;
        const Schedule schedule{{{2, 1}, {1, 2}}, {{1, 1}, {2}}, {{1, 1}, {0}}};
        const Capacity capacity = capacityOf(fleet, schedule, {1e12, 1e6, 12e6});
        const auto isNear = [](double a, double b) { return std::abs(a / b - 1) < 0.01; };
        QVERIFY(isNear(capacity.nodes[0].uplinkBitsPerSecond, 16e6));
        QVERIFY(isNear(capacity.nodes[2].downlinkBitsPerSecond, 9e6));
        QVERIFY(isNear(capacity.nodes[0].sendingMs, 400 + 333.3));
        QVERIFY(isNear(capacity.nodes[1].writtenBytesPerDay, 86.4e9 + 10.8e9));
        QVERIFY(isNear(capacity.daysKept(), 1));
        QCOMPARE(capacity.fullest, 1U);
        QCOMPARE_GT(capacity.nodes[1].daysKept, 10);
        QCOMPARE(capacity.overloadedLinks(), 1U);
    }

    void aStorageNodeHoldsMuchAndSendsNothing() {
        Fleet fleet = scatteredFleet(40);
        const Plan without = must(makePlan(fleet, {}));
        fleet.push_back({.id = CameraId("store"),
                         .position = {48.1, 11},
                         .storageBytes = 1e12,
                         .storageOnly = true});
        for (const Strategy strategy : everyStrategy) {
            const Plan plan = must(makePlan(fleet, {.strategy = strategy}));
            QVERIFY(plan.schedule.back().holders.empty());
            QCOMPARE(plan.slots.back(), 40U);
            QCOMPARE(plan.slots.front(), 15U);
            QVERIFY(strategy != Strategy::Spread || plan.safeRadiusM() > without.safeRadiusM());
        }
    }

    void replanningAfterAFewChangesMovesFewShards() {
        const Fleet before = scatteredFleet(150, 4);
        const Plan first = must(makePlan(before, {}));
        const EarlierPlan earlier{before, first.schedule};
        QVERIFY(must(replan(before, {}, earlier)).schedule == first.schedule);

        Fleet after = before;
        after.erase(after.begin() + 7);
        after[20].position = centreOf(positionsOf(before));
        after.push_back({.id = CameraId("new"), .position = before[3].position});
        const Plan kept = must(replan(after, {}, earlier));
        const Plan afresh = must(makePlan(after, {}));
        const Movement movement = movementSince(earlier, after, kept.schedule);
        QCOMPARE(movement.shards, 149U * 12);
        QCOMPARE_LT(movement.moved, movement.shards / 12);
        QCOMPARE_GT(movementSince(earlier, after, afresh.schedule).moved, movement.shards / 2);
        QCOMPARE_GT(kept.safeRadiusM(), 0.95 * afresh.safeRadiusM());
    }

    void replanningKeepsEveryRule() {
        QVERIFY(holds([](std::uint64_t seed) {
            const Fleet all = unevenFleet(20, seed);
            const Fleet before(all.begin(), all.end() - static_cast<std::ptrdiff_t>(anyOf(0, 4)));
            const Fleet after(all.begin() + static_cast<std::ptrdiff_t>(anyOf(0, 4)), all.end());
            const PlanRequest request{.code = Code{4, 2},
                                      .strategy = everyStrategy.at(anyOf(0, 5)),
                                      .seed = seed,
                                      .keepDays = 0.8,
                                      .maxDelayMs = 320};
            const Plan first =
                must(makePlan(before, {.code = request.code, .strategy = Strategy::Random}));
            RC_ASSERT(meetsTheEquations(
                after, must(replan(after, request, {before, first.schedule})).schedule, request));
        }));
    }
};

const Registration<LimitsTest> limitsTest("limits");

} // namespace centipede::test

#include "limits_test.moc"
