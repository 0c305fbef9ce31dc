// A live site whose links are cut. CENTIPEDE_SEEDS=FIRST-LAST runs other seeds of the storm, or
// replays one.

#include "core/base/log.hpp"
#include "core/base/parallel.hpp"
#include "core/live/client.hpp"
#include "core/live/wording.hpp"
#include "tests/support/live_simulation.hpp"
#include "tests/support/testing.hpp"

namespace centipede::test {
namespace {

/// Its district is the one camera and the four nodes nearest to it.
class DividedSite : public LiveSimulation {
public:
    enum class Van : std::uint8_t { Outside, Road, Inside };

    explicit DividedSite(std::uint64_t seed = 1, Duration replaceAfter = 10min)
        : LiveSimulation({.nodes = 14,
                          .policy = {.replaceAfter = replaceAfter, .settleFor = 1s},
                          .seed = seed}),
          van(addDevice({48, 11}, false, proto::Command::INVITE_CARRIER)) {
        start(van);
        strand.runFor(10s);
        const auto positionOf = [this](std::size_t device) {
            const proto::CameraFacts facts = look(device).record().facts();
            return GeoPoint{facts.lat(), facts.lon()};
        };
        std::multimap<double, std::size_t> byDistance;
        for (std::size_t device = 0; device < settings.nodes; ++device) {
            byDistance.emplace(distanceM(positionOf(0), positionOf(device)), device);
        }
        for (auto each = byDistance.begin(); district.size() < 5; ++each) {
            district.push_back(each->second);
        }
    }

    void cut(Van where, Duration length) {
        const auto island = std::make_shared<std::set<std::string>>();
        for (const std::size_t device : district) {
            island->insert(idOf(device));
            condition(device, {.island = island});
        }
        if (where == Van::Inside) {
            island->insert(idOf(van));
        }
        condition(van, {.island = where == Van::Inside ? island
                                  : where == Van::Road ? std::make_shared<std::set<std::string>>()
                                                       : nullptr});
        strand.runFor(length);
    }

    void mend() {
        for (std::size_t device = 0; device < devices.size(); ++device) {
            condition(device, {});
        }
    }

    void condition(std::size_t device, const LinkConditions& conditions) {
        if (devices[device].link) {
            devices[device].link->setConditions(conditions);
        }
    }

    /// Every packet up to that time.
    bool givesAllBefore(WallTime end) {
        std::vector<Packet> wanted = devices[0].recorded;
        std::erase_if(wanted, [end](const Packet& each) { return each.captured >= end; });
        return std::ranges::contains_subrange(must(read(0)).packets, wanted);
    }

    [[nodiscard]] std::uint64_t carried() const {
        std::uint64_t bytes = 0;
        for (const Device& device : devices) {
            bytes += device.node ? device.node->status().carriedBytes : 0;
        }
        return bytes;
    }

    std::string alertOf(proto::Alert::Kind kind) {
        const proto::Overview now = overview();
        const auto found = std::ranges::find_if(now.alerts(), [kind](const proto::Alert& each) {
            return each.kind() == kind && each.cleared() == 0;
        });
        return found == now.alerts().end() ? "" : found->text();
    }

    std::size_t van;
    std::vector<std::size_t> district;
};

/// Nothing loses its disk but the van, and at the end the camera, so nothing may be lost but its
/// last second.
Status runCutStorm(std::uint64_t seed) {
    SeededRandom random(seed);
    DividedSite site(seed, seed % 2 == 0 ? 20s : 10min);
    for (int round = 0; round < 8; ++round) {
        const std::size_t fault = random.below(6);
        const std::size_t victim =
            fault <= 1 ? site.van : 1 + random.below(site.settings.nodes - 1);
        if (fault <= 2) {
            site.cutPower(victim, &random);
            if (fault == 0) {
                site.destroy(victim);
            }
            site.start(victim);
        } else if (fault == 3) {
            site.mend();
            site.condition(0, {.availability = {
                                   .share = random.between(0.2, 0.9), .seed = seed, .self = "c0"}});
            site.strand.runFor(fromSeconds(random.between(5, 25)));
        } else if (fault == 4) {
            site.startCoordinator();
        }
        site.cut(static_cast<DividedSite::Van>(random.below(3)),
                 fromSeconds(random.between(1, 15)));
    }
    site.cut(DividedSite::Van::Road, 20s);
    const WallTime hit = site.strand.wallTime();
    site.destroy(0);
    site.mend();
    site.strand.runFor(1min);
    return site.givesAllBefore(hit - 1s) ? Status()
                                         : fail(Fault::Internal, "seed {}: footage is lost", seed);
}

} // namespace

class CutOffTest : public QObject {
    Q_OBJECT

    using enum DividedSite::Van;

private Q_SLOTS:
    void initTestCase() {
        setLogLevel(qEnvironmentVariableIsSet("CENTIPEDE_VERBOSE") ? LogLevel::Debug
                                                                   : LogLevel::Off);
    }

    void holdersThatOnlyTheCameraCannotReachGetTheirShardsThroughOthers() {
        DividedSite site;
        const auto reached = std::make_shared<std::set<std::string>>();
        for (std::size_t device = 0; device < site.settings.nodes; ++device) {
            reached->insert(DividedSite::idOf(device));
        }
        for (const std::size_t holder : site.holdersOf(0)) {
            reached->erase(DividedSite::idOf(holder));
        }
        site.condition(0, {.island = reached});
        site.strand.runFor(1min);
        QVERIFY(site.givesAllBefore(site.strand.wallTime() - 2s));
        QCOMPARE_LT(site.devices[0].node->status().waitingParts, 10U);
        QCOMPARE(stateOf(site.look(0)), "cut-off");
        QVERIFY(!site.look(0).condition().has_sheltered_radius_m());
    }

    void nothingIsCarriedForAHolderThatIsSimplyDead() {
        DividedSite site;
        std::size_t exchanges = 0;
        site.network.tamper = [&](const Identity&, const std::string& bytes) {
            proto::Frame frame;
            exchanges += frame.ParseFromString(bytes) && frame.has_exchange() ? 1U : 0U;
        };
        site.destroy(site.holdersOf(0).front());

        site.strand.runFor(1min);
        site.network.tamper = nullptr;
        QCOMPARE(exchanges, 0U);
    }

    void aCameraDestroyedWhileCutOffLosesOnlyItsLastSecond() {
        DividedSite site;
        site.cut(Outside, 40s);
        VERIFY_CONTAINS(site.alertOf(proto::Alert::AREA), "If they are only cut off");
        const WallTime hit = site.strand.wallTime();
        site.destroy(0);
        site.destroy(site.district[1]);
        QVERIFY(!site.givesAllBefore(hit - 30s));
        site.mend();
        site.strand.runFor(30s);
        QVERIFY(site.givesAllBefore(hit - 1s));
    }

    void aVanCarriesOutFootageAndWordAndBringsBackOrders() {
        DividedSite site;
        const double usual = site.look(0).safe_radius_m();
        QVERIFY(!std::ranges::contains(site.holdersOf(0), site.van));
        site.cut(Outside, 30s);
        must(site.ask(commandTo(proto::Command::CHECK)));
        site.cut(Inside, 10s);
        const WallTime left = site.strand.wallTime();

        site.cut(Road, 10s);
        QVERIFY(site.alertOf(proto::Alert::SILENT).contains("silent") &&
                !site.givesAllBefore(left - 1s));
        site.cut(Outside, 15s);
        QVERIFY(site.givesAllBefore(left - 1s));
        const proto::Overview::Node camera = site.look(0);
        QCOMPARE(stateOf(camera), "cut-off");
        QVERIFY(camera.safe_radius_m() > 0 && camera.safe_radius_m() < usual);
        QCOMPARE(camera.safe_radius_m(), camera.condition().sheltered_radius_m());
        VERIFY_CONTAINS(site.alertOf(proto::Alert::CUT_OFF), "5 nodes cut off but running");

        QCOMPARE_LT(site.devices[0].node->status().epoch, site.overview().epoch());
        site.cut(Inside, 10s);
        QCOMPARE(site.devices[0].node->status().epoch, site.overview().epoch());
        QVERIFY(site.devices[0].node->status().unprotected < site.strand.wallTime() - left + 2s);

        site.mend();
        QVERIFY(site.soon([&] {
            return site.carried() == 0 && site.isWhole(0) &&
                   site.alertOf(proto::Alert::CUT_OFF).empty();
        }));
        QVERIFY(!site.look(0).condition().has_sheltered_radius_m());
    }

    void aNeighbourThatOnlyClaimsToReachTheHoldersEndsNoSheltering() {
        DividedSite site;
        const std::vector<std::size_t> holders = site.holdersOf(0);
        site.network.tamper = [&](const Identity& sender, std::string& bytes) {
            if (proto::Frame frame; sender.name == DividedSite::idOf(site.district[1]) &&
                                    frame.ParseFromString(bytes) && frame.exchange().has_ways()) {
                for (const std::size_t holder : holders) {
                    proto::Exchange::Ways::Leg& leg =
                        *frame.mutable_exchange()->mutable_ways()->add_legs();
                    leg.set_to(DividedSite::idOf(holder));
                    leg.set_up(true);
                }
                bytes = frame.SerializeAsString();
            }
        };
        site.cut(Road, 40s);
        site.network.tamper = nullptr;
        const WallTime hit = site.strand.wallTime();
        site.destroy(0);
        site.destroy(site.district[1]);
        site.mend();
        site.strand.runFor(30s);
        QVERIFY(site.givesAllBefore(hit - 1s));
    }

    void wordOfANodeThatHasSinceBeenDestroyedLapses() {
        DividedSite site;
        site.cut(Inside, 20s);
        site.destroy(0);
        site.cut(Outside, 2min);
        QCOMPARE(stateOf(site.look(0)), "cut-off");
        site.mend();
        QVERIFY(site.soon([&] { return stateOf(site.look(0)) == "silent"; }));
        QVERIFY(!site.look(0).condition().has_sheltered_radius_m() &&
                site.alertOf(proto::Alert::CUT_OFF).empty());
    }

    void noFootageIsLostInAStorm() {
        const QStringList seeds = qEnvironmentVariable("CENTIPEDE_SEEDS", "1-12").split('-');
        const std::uint64_t first = seeds.front().toULongLong();
        must(runInParallel(seeds.back().toULongLong() - first + 1,
                           [&](std::size_t index) { return runCutStorm(first + index); }));
    }
};

const Registration<CutOffTest> cutOffTest("cut_off");

} // namespace centipede::test

#include "cut_off_test.moc"
