#include "core/emulation/link.hpp"
#include "core/relay/bundle.hpp"
#include "core/relay/copy_learner.hpp"
#include "core/relay/shelters.hpp"
#include "core/relay/ways.hpp"
#include "tests/support/testing.hpp"

namespace centipede::test {
namespace {

/// Of every way with no loop, by trying them all.
std::vector<double> costsOfAllWays(const std::vector<Leg>& legs, const CameraId& from,
                                   const CameraId& to) {
    std::vector<double> costs;
    std::vector<std::pair<std::vector<CameraId>, double>> open{{{from}, 0}};
    while (!open.empty()) {
        const auto [trail, sum] = open.back();
        open.pop_back();
        if (trail.back() == to) {
            costs.push_back(sum);
            continue;
        }
        for (const Leg& leg : legs) {
            if (leg.from == trail.back() && !std::ranges::contains(trail, leg.to)) {
                open.emplace_back(trail, sum + leg.cost()).first.push_back(leg.to);
            }
        }
    }
    std::ranges::sort(costs);
    return costs;
}

/// The mean number of copies that it draws, after learning from those delays.
double copiesLearnt(CopyLearner& learner, const std::function<double(std::size_t copies)>& delay,
                    SeededRandom& random) {
    double total = 0;
    for (int round = 0; round < 4000; ++round) {
        const CopyLearner::Draw draw = learner.draw(random);
        learner.learn(draw, delay(draw.copies));
        total += round >= 2000 ? static_cast<double>(draw.copies) : 0;
    }
    return total / 2000;
}

} // namespace

class RelayPartsTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void yensWaysAreTheShortestOfAll() {
        SeededRandom random(1);
        const auto node = [](int number) { return CameraId(std::to_string(number)); };
        for (int round = 0; round < 200; ++round) {
            std::vector<Leg> legs;
            for (int pair = 0; pair < 36; ++pair) {
                if (pair / 6 != pair % 6 && random.chance(0.5)) {
                    legs.push_back({node(pair / 6), node(pair % 6), random.chance(0.3),
                                    random.between(0, 60), random.unit()});
                }
            }
            const std::vector<double> all = costsOfAllWays(legs, node(0), node(5));
            const std::vector<Way> ways = WayMap(legs).shortest(node(0), node(5), 8);
            QCOMPARE(ways.size(), std::min<std::size_t>(all.size(), 8));
            for (std::size_t rank = 0; rank < ways.size(); ++rank) {
                QCOMPARE(std::ranges::fold_left(
                             ways[rank], 0.0,
                             [](double sum, const Leg& leg) { return sum + leg.cost(); }),
                         all[rank]);
            }
        }
    }

    void copiesAreLearntOnlyWhereTheyHelp() {
        SeededRandom random(1);
        CopyLearner learner;
        const auto wait = [&] { return -60 * std::log(1 - random.unit()); };
        const auto soonestOf = [&](std::size_t copies) {
            return wait() / static_cast<double>(copies);
        };
        const auto sameVehicle = [&](std::size_t) { return wait(); };
        QCOMPARE_LT(copiesLearnt(learner, sameVehicle, random), 1.5);
        QCOMPARE_GT(copiesLearnt(learner, soonestOf, random), 2.2);
        QCOMPARE_LT(copiesLearnt(learner, sameVehicle, random), 1.5);
    }

    void aRelayCanNeitherReadNorAlterNorPassOffABundle() {
        SeededRandom random(1);
        const Credentials authority = must(makeAuthority(random, systemTime()));
        const auto member = [&](const char* name) {
            return must(enrol(authority, {Role::Node, name}, random, systemTime()));
        };
        const Credentials source = member("gate");
        const Credentials relay = member("van");
        const ReadingKey destination = must(relayKeyOf(member("depot").key));
        proto::Label label;
        label.set_source("gate");
        label.set_destination("depot");
        auto [key, bundle] = must(BundleKey::seal(label, "the payload itself", source.key,
                                                  destination.publicKey(), random));
        QVERIFY(!bundle.SerializeAsString().contains("payload"));
        QVERIFY(!BundleKey::open(label, bundle.sealed(), must(relayKeyOf(relay.key))));
        BundleChecker checker(authority.certificate);
        QVERIFY(!checker.check(bundle, relay.certificate));
        bundle.set_certificate(toString(source.certificate.toDer()));
        QVERIFY(checker.check(bundle, relay.certificate));
        for (std::string* field :
             {bundle.mutable_label(), bundle.mutable_sealed(), bundle.mutable_signature()}) {
            for (char& byte : *field) {
                byte ^= 1;
                QVERIFY(!checker.check(bundle, relay.certificate));
                byte ^= 1;
            }
        }
        proto::Label stolen = label;
        stolen.set_source("van");
        QVERIFY(!BundleKey::open(stolen, bundle.sealed(), destination));

        const auto [theirs, payload] = must(BundleKey::open(label, bundle.sealed(), destination));
        QCOMPARE(payload, "the payload itself");
        proto::Receipt receipt = must(theirs.receipt(idOf(label), "stored", random));
        const BundleId lock = *toArray<BundleId>(label.lock());
        QVERIFY(unlocks(receipt, lock) && key.replyIn(receipt) == "stored");
        receipt.mutable_reply()->back() ^= 1;
        receipt.mutable_secret()->back() ^= 1;
        QVERIFY(!unlocks(receipt, lock) && !key.replyIn(receipt));
    }

    void sheltersAreSpreadAndNotMerelyNearest() {
        const LocalPlane plane({48, 11});
        std::vector<GeoPoint> candidates;
        for (const Point point :
             {Point{0, 0}, {10, 0}, {0, 10}, {10, 10}, {800, 0}, {0, 800}, {-800, 0}, {0, -800}}) {
            candidates.push_back(plane.toGlobe(point));
        }
        const std::vector<std::optional<GeoPoint>> none(4);
        QCOMPARE_GT(chooseShelters({4, 2}, none, candidates).safeRadiusM, 799);
        QCOMPARE(chooseShelters({4, 2}, none, std::span(candidates).first(1)).safeRadiusM, 0);
        QCOMPARE(chooseShelters({4, 2}, none, {}).safeRadiusM, 0);
        QVERIFY(!chooseShelters({4, 2}, {candidates[4], {}, {}, {}}, candidates).picks[0]);
    }

    void bothEndsAgreeWhenAFlakyLinkIsUp() {
        const Availability gate{.share = 0.3, .self = "gate"};
        const Availability depot{.share = 0.3, .self = "depot"};
        int up = 0;
        for (SteadyTime now; now < SteadyTime(10'000s); now += 10s) {
            QCOMPARE(gate.isUp("depot", now), depot.isUp("gate", now));
            up += gate.isUp("depot", now) ? 1 : 0;
        }
        QVERIFY(up > 250 && up < 350);
    }
};

const Registration<RelayPartsTest> relayPartsTest("relay_parts");

} // namespace centipede::test

#include "relay_parts_test.moc"
