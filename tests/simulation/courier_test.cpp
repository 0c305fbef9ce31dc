// Couriers alone, with made-up payloads.

#include "core/proto/wire.pb.h"
#include "core/study/relay_bench.hpp"
#include "core/study/study.hpp"
#include "tests/support/testing.hpp"

namespace centipede::test {

class CourierTest : public QObject {
    Q_OBJECT

    /// The first device, a carrier that is with it, and the last.
    static std::unique_ptr<study::RelayBench> withMule(study::RelayBench::Settings settings = {}) {
        settings.devices = 3;
        settings.carriers = {1};
        auto bench = must(study::RelayBench::start(settings));
        bench->group({{0, 1}});
        return bench;
    }

    static void stay(study::RelayBench& bench, const std::vector<std::size_t>& together,
                     Duration length = 30s) {
        bench.group({together});
        bench.strand.runFor(length);
    }

private Q_SLOTS:
    void aChainOfRelaysIsFoundAndThenFallsSilent() {
        const auto bench = must(study::RelayBench::start({.devices = 5}));
        bench->group({{0, 1}, {1, 2}, {2, 3}, {3, 4}});
        must(bench->send(0, 4, 3'000'000));
        QVERIFY(bench->strand.runUntil([&] { return bench->tally.receipts == 3; }, 1min));
        QCOMPARE(bench->tally.transmissions, 12U);
        bench->strand.runFor(3min);
        const double bytes = bench->tally.bytes;
        bench->strand.runFor(10min);
        QCOMPARE(bench->tally.bytes, bytes);
        for (const auto& device : bench->devices) {
            QCOMPARE_LT(device.disk.usedBytes(), 2000U);
        }
    }

    void cargoAndReceiptsOutlastTheCarriersRestarts() {
        const auto bench = withMule();
        must(bench->send(0, 2, 50'000));
        stay(*bench, {0, 1});
        must(bench->restart(1));
        stay(*bench, {1, 2});
        QVERIFY(bench->allArrived() && bench->tally.receipts == 0);
        must(bench->restart(1));
        stay(*bench, {0, 1});
        QCOMPARE(bench->tally.receipts, 1U);
        QCOMPARE(bench->tally.transmissions, 2U);
    }

    void aDuplicateIsNotDeliveredEvenAfterARestart() {
        const auto bench = withMule();
        must(bench->send(0, 2, 50'000));
        stay(*bench, {0, 1});
        stay(*bench, {0, 2});
        must(bench->restart(2));
        stay(*bench, {1, 2});
        QCOMPARE(bench->tally.arrivals, 1U);
        QCOMPARE(bench->tally.transmissions, 2U);
        QCOMPARE(bench->devices[1].courier->bytesForOthers(), 0U);
    }

    void aBundleIsDroppedAtTheEndOfItsLife() {
        const auto bench = withMule({.life = 2min});
        must(bench->send(0, 2, 50'000));
        stay(*bench, {0, 1}, 100s);
        QCOMPARE_GT(bench->devices[1].disk.usedBytes(), 50'000U);
        stay(*bench, {}, 40s);
        QCOMPARE(bench->devices[0].disk.usedBytes() + bench->devices[1].disk.usedBytes(), 0U);
        stay(*bench, {0, 1, 2});
        QCOMPARE(bench->tally.arrivals, 0U);
    }

    void aFullCarrierRefusesAndTakesTheRestOnItsNextRound() {
        const auto bench = withMule({.bundleBytes = 20'000});
        bench->devices[1].courier->setTerms({.carrier = true, .roomBytes = 400'000});
        must(bench->send(0, 2, 500'000));
        stay(*bench, {0, 1});
        QVERIFY(bench->devices[1].disk.usedBytes() > 150'000 &&
                bench->devices[1].disk.usedBytes() < 220'000);
        for (int round = 0; round < 3; ++round) {
            stay(*bench, {1, 2}, 1min);
            stay(*bench, {0, 1}, 1min);
        }
        QVERIFY(bench->allArrived());
        VERIFY_FAILS(withMule({.roomBytes = 100'000})->send(0, 2, 200'000), "no room");
    }

    void oneLastingBundleDoesNotKeepItsWholeFile() {
        MemoryDisk disk;
        CarriedStore store = must(CarriedStore::open(disk, {}));
        store.setRoom(4'000'000);
        proto::Label label;
        label.set_destination("depot");
        for (std::uint32_t number = 0; number < 150; ++number) {
            label.set_lock(std::to_string(number));
            label.set_life_seconds(number % 10 == 0 ? 9000 : 1);
            proto::Bundle bundle;
            bundle.set_label(label.SerializeAsString());
            bundle.set_sealed(std::string(10'000, 'x'));
            must(store.add(label, bundle, FakeStrand::epoch));
        }
        for (int round = 0; round < 20; ++round) {
            store.tidy(FakeStrand::epoch + 1min);
            must(store.takeSyncJob()());
        }
        QCOMPARE_LT(disk.usedBytes(), 1'000'000U);
        disk.cutPower();
        store = must(CarriedStore::open(disk, {}));
        store.tidy(FakeStrand::epoch + 1min);
        QCOMPARE(store.queues().at(CameraId("depot")).serials.size(), 15U);
    }

    void whatARelayAltersIsNeitherDeliveredNorBelieved() {
        const auto bench = withMule();
        bench->network.tamper = [](const Identity& sender, std::string& bytes) {
            proto::Frame frame;
            if (sender.name != "P2" || !frame.ParseFromString(bytes) || !frame.has_exchange()) {
                return;
            }
            for (proto::Bundle& bundle : *frame.mutable_exchange()->mutable_bundles()) {
                bundle.mutable_sealed()->back() ^= 1;
            }
            bytes = frame.SerializeAsString();
        };
        const BundleId id =
            must(bench->devices[0].courier->send(bench->devices[2].known, std::string(99, 0), 1h,
                                                 [&](const auto&) { ++bench->tally.receipts; }));
        stay(*bench, {0, 1});
        proto::Exchange forged;
        forged.add_receipts()->set_id(toString(id));
        forged.mutable_receipts(0)->set_secret(std::string(16, 'x'));
        bench->devices[0].courier->receive(bench->devices[1].credentials.certificate, forged,
                                           [](const auto&) {});
        stay(*bench, {1, 2});
        QCOMPARE(bench->tally.arrivals + bench->tally.receipts, 0U);
    }

    void theStudyDeliversAllThatDirectRetriesCannot() {
        const std::map<std::string, double> figures = must(study::studyRelay({})).figures;
        for (const std::string key : {"mule_1", "mule_2", "0.2", "0.6", "1.0"}) {
            QCOMPARE(figures.at("delivered_" + key), 1);
            QVERIFY(key == "mule_1" || figures.at("overhead_" + key) < 0.06);
        }
        QCOMPARE_LT(figures.at("delivered_directly_mule_1"), 0.2);
        QCOMPARE_LT(figures.at("delivered_directly_mule_2"), 0.7);
    }
};

const Registration<CourierTest> courierTest("courier");

} // namespace centipede::test

#include "courier_test.moc"
