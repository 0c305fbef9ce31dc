#include "core/analysis/code_trade.hpp"
#include "core/analysis/losses.hpp"
#include "core/analysis/rehearsal.hpp"
#include "core/analysis/weakest_pair.hpp"
#include "core/coding/pieces.hpp"
#include "core/healing/rebuild.hpp"
#include "core/planning/circles.hpp"
#include "core/planning/replanning.hpp"
#include "core/planning/safety.hpp"
#include "core/site/plan_file.hpp"
#include "tests/support/made_up.hpp"
#include "tests/support/testing.hpp"

#include <bit>

namespace centipede::test {

class LocalCodeTest : public QObject {
    Q_OBJECT

    static constexpr Code papers = localCode(12, 3, 5);
    static constexpr Code small = localCode(6, 2, 2);

    /// One part's shards, to lose in any way and really decode.
    struct Coded {
        explicit Coded(Code code) : coder(code), bytes(code.n * size) {
            SeededRandom(1).fill(bytes);
            coder.encode(bytes);
        }

        [[nodiscard]] bool decodesWithout(ShardMask lost) const {
            std::vector<NumberedShard> left;
            for (const std::size_t shard : shardsIn((maskOf(coder.code().n) - 1) & ~lost)) {
                left.push_back({shard, ByteView(bytes).subspan(shard * size, size)});
            }
            const Result<Bytes> data = coder.decode(left);
            return data && std::ranges::equal(*data, ByteView(bytes).first(coder.code().k * size));
        }

        static constexpr std::size_t size = 32;
        ReedSolomon coder;
        Bytes bytes;
    };

    static Fleet inCircles(std::size_t cameras, std::size_t circles) {
        Fleet fleet = scatteredFleet(cameras);
        must(assumeCircles(fleet, circles));
        return fleet;
    }

    static std::size_t lostTo(const Fleet& fleet, const Plan& plan, std::span<const Disc> discs) {
        const DrillOutcome real =
            must(rehearse(fleet, plan.schedule, camerasInside(fleet, discs), {}));
        return static_cast<std::size_t>(std::ranges::count(real.lost, true));
    }

private Q_SLOTS:
    void itsTextIsReadAndThePapersRuleGivesItsExample() {
        QVERIFY(must(parseCode(" LRC:12, 3,5")) == papers);
        QCOMPARE(formatCode(papers), "lrc:12,3,5");
        QVERIFY(must(parseCode("clec:20,5,1.7")) == papers);
        VERIFY_CONTAINS(messageOf(parseCode("clec:20,3,1.1")), "Raise gamma");
        VERIFY_CONTAINS(messageOf(parseCode("lrc:4,5,1")), "L must be from 1 to K");
        for (const char* bad :
             {"lrc:12,3", "lrc:12,0,5", "lrc:12,3,-1", "lrc:1e99,3,5", "lrc:20,5,5", "lrc:12,3,5,",
              "lrc:12.5,3,5", "rs:12,3,5", "lrc:", "clec:20,0,2"}) {
            QVERIFY2(!parseCode(bad), bad);
        }
    }

    void theGroupsShareOutTheDataAndEachAddsUpToNothing() {
        for (const Code code :
             {papers, localCode(7, 3, 2), localCode(3, 3, 0), localCode(5, 1, 1)}) {
            const Coded part(code);
            ShardMask all = 0;
            for (std::size_t group = 0; group < code.locals; ++group) {
                std::vector<ByteView> members;
                for (const std::size_t shard : shardsIn(code.group(group))) {
                    QCOMPARE(code.groupOf(shard), code.group(group));
                    members.push_back(
                        ByteView(part.bytes).subspan(shard * Coded::size, Coded::size));
                }
                QVERIFY(xorOf(members) == Bytes(Coded::size));
                all ^= code.group(group);
            }
            QCOMPARE(all, maskOf(code.k + code.locals) - 1);
        }
    }

    void everyLossDecodesUpToOneMoreThanTheGlobalsAndIsPredictedBeyond() {
        for (const Code code : {papers, small, localCode(7, 3, 2), localCode(4, 2, 0)}) {
            const Coded part(code);
            const LossRule& rule = LossRule::tabled(code);
            std::array<std::size_t, 3> beyond{};
            for (ShardMask lost = 0; lost < maskOf(code.n); ++lost) {
                const auto losses = static_cast<std::size_t>(std::popcount(lost));
                if (losses > code.n - code.k) {
                    QVERIFY(!rule.survives(lost));
                    continue;
                }
                const bool decodes = part.decodesWithout(lost);
                QVERIFY(decodes || losses > code.globals() + 1);
                QCOMPARE(rule.survives(lost), decodes);
                if (losses > code.globals() + 1) {
                    ++beyond.at(decodes ? 0 : rule.isWithinCount(lost) ? 1 : 2);
                    QVERIFY(lost % 16 != 0 || LossRule(code).survives(lost) == decodes);
                }
            }
            // Counting alone would be wrong about some of the paper's code's.
            QVERIFY(beyond[0] > 0 && beyond[2] > 0 && (beyond[1] > 0 || code != papers));
        }
    }

    void theChanceOfLossIsTheSumOverEveryFatalLoss() {
        SeededRandom random(1);
        for (const Code code : {papers, small}) {
            const LossRule& rule = LossRule::tabled(code);
            std::vector<double> chances(code.n);
            std::ranges::generate(chances, [&] { return random.between(0, 0.7); });
            chances[1] = 1;
            chances[7] = 0;
            double sum = 0;
            for (ShardMask lost = 0; lost < maskOf(code.n); ++lost) {
                double chance = rule.survives(lost) ? 0 : 1;
                for (std::size_t shard = 0; shard < code.n && chance > 0; ++shard) {
                    chance *= (lost & maskOf(shard)) != 0 ? chances[shard] : 1 - chances[shard];
                }
                sum += chance;
            }
            QCOMPARE_LT(std::abs(rule.chanceLost(chances) - sum), 1e-10);
        }
    }

    void whatItCanSpareIsOneShortOfTheSmallestFatalLoss() {
        const LossRule rule(small);
        for (ShardMask lost = 0; lost < maskOf(small.n); ++lost) {
            int fatal = 99;
            for (ShardMask more = 0; more < maskOf(small.n) && rule.survives(lost); ++more) {
                fatal =
                    rule.isWithinCount(lost | more) ? fatal : std::min(fatal, std::popcount(more));
            }
            QCOMPARE(rule.spareAfter(lost), rule.survives(lost) ? fatal - 1 : -1);
        }
    }

    void aShardIsMadeFromItsGroupAloneAndItsCirclesChunksAreSigned() {
        const std::vector<std::string> circles{"a", "a", "b", "c", "c", "c", "b", "c", "", ""};
        const std::vector<ShardMask> chunks = combinedChunksOf(small, circles);
        QVERIFY((chunks == std::vector<ShardMask>{0b11, 0b100'0100}));
        SealingCamera camera;
        const SealedPart part = must(camera.sealer.seal(madeUpPart(0, SealingCamera::start), small,
                                                        {camera.reader.publicKey()}, chunks));
        const SignedHeader sent =
            must(SignedHeader::parse(part.header.encoded(), asText(part.header.signature())));
        QVERIFY(sent->combined.at(0b11) ==
                sha256({xorOf(std::array{part.shardData(0), part.shardData(1)})}));
        const std::array fellows{part.shard(1), part.shard(2), part.shard(6)};
        QCOMPARE(rebuildShard(fellows, 0).value().data, part.shard(0).data);
        QVERIFY(!rebuildShard(fellows, 3) && !rebuildShard(fellows, 8));
    }

    void nodesJoinTheCircleOfTheNearestBeforeThem() {
        using Trips = std::vector<std::pair<std::size_t, Duration>>;
        const std::vector<Joiner> joiners{{"a", "", Trips{}},
                                          {"b", "", Trips{{0, 40ms}}},
                                          {"c", "", Trips{{0, 9ms}, {1, 3ms}}},
                                          {"d", "a", Trips{{0, 10ms}, {2, 60ms}}},
                                          {"e", "North", Trips{{0, 30ms}}},
                                          {"f", "b", std::nullopt}};
        QVERIFY(
            (joinCircles(joiners) == std::vector<std::string>{"a", "b", "b", "d", "North", "b"}));
    }

    void theSafeRadiusIsWhereRealDecodingFails() {
        const Fleet fleet = inCircles(30, 5);
        const Plan plan = must(makePlan(fleet, {.code = small}));
        const Disc spot = plan.weakestSpots[plan.weakest];
        QCOMPARE_GT(lostTo(fleet, plan, std::array{Disc{spot.centre, spot.radiusM + 0.01}}), 0U);
        const WeakestPair pair = must(findWeakestPair(fleet, plan.schedule, {}, {}));
        QCOMPARE_GT(lostTo(fleet, plan, pair.discs), 0U);
        SeededRandom random(1);
        const LocalPlane plane(centreOf(positionsOf(fleet)));
        std::size_t underspent = 0;
        for (int attack = 0; attack < 300; ++attack) {
            const GeoPoint centre =
                plane.toGlobe({random.between(-2500, 2500), random.between(-2500, 2500)});
            const double fatal = safeRadiusAtM(fleet, plan.schedule, centre);
            QCOMPARE_GE(fatal, spot.radiusM - 0.01);
            const std::array just{Disc{centre, fatal + 0.01}};
            const std::vector<bool> inside = camerasInside(fleet, just);
            const std::vector<bool> lost = footageLost(plan.schedule, inside);
            for (std::size_t camera = 0; camera < fleet.size(); ++camera) {
                underspent +=
                    lost[camera] && survivingHolders(plan.schedule[camera], inside) >= small.k ? 1U
                                                                                               : 0U;
            }
            if (attack < 10) {
                QCOMPARE(lostTo(fleet, plan, std::array{Disc{centre, fatal - 0.01}}), 0U);
                QCOMPARE(lostTo(fleet, plan, just),
                         static_cast<std::size_t>(std::ranges::count(lost, true)));
            }
        }
        // Footage that n - k alone would have called safe.
        QCOMPARE_GT(underspent, 0U);
    }

    void heatMapsAndDrillsAgreeOnAFleetOfMixedCodes() {
        Fleet fleet = inCircles(30, 5);
        fleet[0].code = papers;
        fleet[1].code = Code{.n = 5, .k = 3};
        const Plan plan = must(makePlan(fleet, {.code = small, .strategy = Strategy::Gec}));
        QVERIFY(plan.schedule[0].code == papers && plan.schedule[1].holders.size() == 5);
        const std::vector<Attack> attacks{{Disc{fleet[0].position, 3000, 2500}}};
        const std::vector<double> each =
            chancesLost(plan.schedule, chancesDestroyed(fleet, attacks[0]));
        const double expected = std::ranges::fold_left(each, 0.0, std::plus());
        const ExpectedLosses swept =
            must(expectedLosses(Ground(fleet), std::array{&plan.schedule}, attacks, {}));
        QCOMPARE_GT(expected, 1);
        QCOMPARE_LT(std::abs(swept.lost[0][0] - expected), 0.01);

        const Scratch scratch;
        const SiteConfig config{.fleet = fleet,
                                .plan = {.code = small},
                                .schedule = plan.schedule,
                                .circleLinks = must(parseCircleLinks("A=20,50; *=7.5"))};
        must(writePlanFile(scratch / "plan", config));
        QVERIFY(must(readPlanFile(scratch / "plan")) == config);
    }

    void spreadGivesALittleRadiusForRepairsThatCrossFewerCircles() {
        const Fleet fleet = inCircles(40, 8);
        const PlanRequest request{.code = small};
        const auto blind =
            std::make_shared<const Plan>(must(makePlan(scatteredFleet(40), request)));
        const auto aware = std::make_shared<const Plan>(must(makePlan(fleet, request)));
        const CodePoint ours = weighCode(fleet, request, aware);
        QCOMPARE_LT(ours.repair.crossed, 0.85 * weighCode(fleet, request, blind).repair.crossed);
        QCOMPARE_GT(aware->safeRadiusM(), 0.85 * blind->safeRadiusM());
        QCOMPARE_GT(
            aware->safeRadiusM(),
            must(makePlan(fleet, {.code = small, .strategy = Strategy::Gec})).safeRadiusM());
        // Eight shards need three others each, and two need six.
        QCOMPARE_LT(std::abs(ours.repair.read - 3.6), 1e-9);
    }

    void losingAHolderMovesLittleElseAndKeepsMostOfTheRadius() {
        const Fleet fleet = scatteredFleet(32);
        const PlanRequest request{.code = papers};
        const Plan before = must(makePlan(fleet, request));
        double lost = 0;
        double read = 0;
        double radius = 0;
        for (std::size_t gone = 0; gone < fleet.size(); gone += 4) {
            Fleet fewer = fleet;
            fewer[gone].holds = false;
            const Plan after = must(replan(fewer, request, {fleet, before.schedule}));
            radius += after.safeRadiusM() / 8;
            for (std::size_t camera = 0; camera < fleet.size(); ++camera) {
                for (std::size_t shard = 0; shard < papers.n; ++shard) {
                    const std::size_t holder = before.schedule[camera].holders[shard];
                    lost += holder == gone ? 1 : 0;
                    read +=
                        holder == gone
                            ? (papers.groupOf(shard) != 0 ? 4 : 12)
                            : static_cast<double>(after.schedule[camera].holders[shard] != holder);
                }
            }
        }

        QCOMPARE_LT(read, 0.6 * 12 * lost);
        QCOMPARE_GT(radius, 0.9 * before.safeRadiusM());
    }
};

const Registration<LocalCodeTest> localCodeTest("local_code");

} // namespace centipede::test

#include "local_code_test.moc"
