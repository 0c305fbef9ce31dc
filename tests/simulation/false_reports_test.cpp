// A node whose reports are altered, as a thief's would be.

#include "core/base/log.hpp"
#include "tests/support/live_simulation.hpp"
#include "tests/support/testing.hpp"

namespace centipede::test {

class FalseReportsTest : public QObject {
    Q_OBJECT

    static void falsify(LiveSimulation& site, std::size_t device,
                        std::function<void(proto::Report&)> change) {
        site.network.tamper = [device, change = std::move(change)](const Identity& sender,
                                                                   std::string& bytes) {
            proto::Frame frame;
            if (sender.name == LiveSimulation::idOf(device) && frame.ParseFromString(bytes) &&
                frame.has_report()) {
                change(*frame.mutable_report());
                bytes = frame.SerializeAsString();
            }
        };
    }

private Q_SLOTS:
    void initTestCase() { setLogLevel(LogLevel::Off); }

    void paddingIsNotPassedOnToConsoles() {
        LiveSimulation site({});
        proto::Assignment strange;
        strange.add_holdings()->set_camera(std::string(100'000, 'x'));
        falsify(site, 1, [&](proto::Report& report) {
            report.mutable_condition()->MergeFromString(strange.SerializeAsString());
        });
        site.strand.runFor(3s);
        QCOMPARE(site.look(1).state(), proto::Overview::Node::ONLINE);
        QCOMPARE_LT(site.overview().ByteSizeLong(), 50'000U);
    }

    void oneNodeHasOneVoteWhenTheCatalogIsRebuilt() {
        LiveSimulation site({});
        site.strand.runFor(5s);
        const std::vector<std::size_t> holders = site.holdersOf(0);
        int votes = 0;
        falsify(site, holders[0], [&](proto::Report& report) {
            for (; report.kept().holdings_size() > 0 && votes < 20; ++votes) {
                proto::Holding holding = report.kept().holdings(0);
                holding.mutable_placement()->mutable_holders()->SwapElements(0, votes == 0 ? 1 : 0);
                *(votes == 0 ? report.mutable_kept()->mutable_holdings(0)
                             : report.mutable_kept()->add_holdings()) = holding;
            }
        });
        site.coordinator.reset();
        site.catalog = must(openTemporaryCatalog());
        must(markForRecovery(*site.catalog));
        site.startCoordinator();
        QVERIFY(site.soon([&] { return !site.overview().recovering(); }));
        QCOMPARE(votes, 20);
        QCOMPARE(site.holdersOf(0), holders);
    }

    void aHolderThatKeepsChangingItsAddressStopsNoRepair() {
        LiveSimulation site(
            {.policy = {.replaceAfter = 8s, .repairBitsPerSecond = 100e3, .settleFor = 8s}});
        site.strand.runFor(20s);
        const std::vector<std::size_t> holders = site.holdersOf(0);
        std::uint32_t port = 5000;
        falsify(site, holders[0],
                [&](proto::Report& report) { report.mutable_address()->set_port(++port); });
        site.destroy(holders[1]);
        QVERIFY(site.soon([&] {
            return std::ranges::any_of(site.devices, [](const LiveSimulation::Device& device) {
                return device.node && device.node->status().rebuiltShards >= 40;
            });
        }));
    }
};

const Registration<FalseReportsTest> falseReportsTest("false_reports");

} // namespace centipede::test

#include "false_reports_test.moc"
