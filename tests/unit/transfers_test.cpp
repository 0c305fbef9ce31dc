#include "core/archive/settings.hpp"
#include "core/archive/transfers.hpp"
#include "core/base/time_set.hpp"
#include "tests/support/property.hpp"
#include "tests/support/testing.hpp"

#include <set>

namespace centipede::test {

class TransfersTest : public QObject {
    Q_OBJECT

    /// The first two places are gateways.
    static TransferProblem anyProblem() {
        const auto anyAmount = [](std::size_t most) { return static_cast<double>(anyOf(1, most)); };
        TransferProblem problem;
        problem.places.resize(anyOf(3, 7));
        for (std::size_t to = 2; to < problem.places.size(); ++to) {
            problem.places[to] = {anyOf(0, 1) == 0 ? anyAmount(600) : TransferProblem::unlimited,
                                  anyAmount(100), anyAmount(100)};
            for (std::size_t from = 0; from < problem.places.size(); ++from) {
                if (from != to && anyOf(0, 4) > 0) {
                    problem.links.push_back({from, to, anyAmount(50)});
                }
            }
        }
        for (std::size_t items = anyOf(1, 25); items > 0; --items) {
            problem.items.push_back({anyAmount(60), anyOf(1, 3), {anyOf(0, 1)}});
        }
        return problem;
    }

private Q_SLOTS:
    void everyScheduleKeepsToThePapersRules() {
        QVERIFY(holds([] {
            const TransferProblem problem = anyProblem();
            const TransferSchedule schedule =
                scheduleTransfers(problem, orderingAt(anyOf(0, orderingCount - 1)));
            std::map<std::size_t, double> linkFree;
            std::map<std::size_t, double> taken;
            std::map<std::pair<std::size_t, std::size_t>, double> arrived;
            std::set<std::pair<std::size_t, std::size_t>> sent;
            std::size_t wanted = 0;
            for (std::size_t item = 0; item < problem.items.size(); ++item) {
                arrived[{item, problem.items[item].sources.front()}] = 0;
                wanted += problem.items[item].copies;
            }
            for (const TransferSchedule::Transfer& each : schedule.transfers) {
                const TransferProblem::Link& link = problem.links[each.link];
                const double ready = std::max(std::exchange(linkFree[each.link], each.end),
                                              arrived.at({each.item, link.from}));
                taken[link.to] += problem.items[each.item].bytes;
                const bool fresh = arrived.emplace(std::pair(each.item, link.to), each.end).second;
                const bool once = sent.emplace(each.item, link.from).second;
                // No link waits while it has something to carry.
                RC_ASSERT(each.start == ready);
                RC_ASSERT(fresh && once);
                RC_ASSERT(taken[link.to] <= problem.places[link.to].freeBytes);
                RC_ASSERT(each.end <= schedule.finish);
            }
            RC_ASSERT(schedule.transfers.size() + schedule.unplaced == wanted);
            RC_ASSERT(schedule.unplaced > 0 || schedule.finish >= soonestFinish(problem) - 1e-9);
        }));
    }

    void eachOrderingStartsWithItsOwnTransfer() {
        const TransferProblem problem{.places = {{}, {500}, {100}, {900}},
                                      .links = {{0, 1, 20}, {0, 2, 30}, {0, 3, 10}},
                                      .items = {{5, 1, {0}}, {9, 1, {0}}, {2, 1, {0}}}};
        std::vector<std::pair<std::size_t, std::size_t>> firsts;
        for (std::size_t index = 0; index < orderingCount; ++index) {
            const auto first = scheduleTransfers(problem, orderingAt(index)).transfers.front();
            firsts.emplace_back(first.item, first.link);
            QVERIFY(must(parseOrdering(nameOf(orderingAt(index)))) == orderingAt(index));
        }
        QVERIFY((firsts == decltype(firsts){{0, 0},
                                            {0, 2},
                                            {0, 1},
                                            {0, 1},
                                            {0, 2},
                                            {2, 0},
                                            {1, 0},
                                            {2, 1},
                                            {1, 2},
                                            {2, 2},
                                            {1, 1}}));
    }

    void aTransferUnderWayKeepsItsLinkAndIsCopiedOn() {
        const TransferSchedule schedule =
            scheduleTransfers({.places = {{}, {}, {}},
                               .links = {{0, 1, 8}, {1, 2, 8}},
                               .items = {{10, 1, {}, {{0, 3}}}, {4, 1, {0}}}},
                              Ordering::Earliest);
        QCOMPARE(schedule.transfers.size(), 3U);
        QCOMPARE(schedule.transfers[1].start, 3);
        QCOMPARE(schedule.transfers[2].start, 3);
        QCOMPARE(schedule.finish, 13);
    }

    void aTimeSetCoversJustWhatWasAdded() {
        QVERIFY(holds([] {
            const auto range = [](std::size_t from, std::size_t to) {
                return TimeRange{WallTime(std::chrono::seconds(from)),
                                 WallTime(std::chrono::seconds(to))};
            };
            TimeSet set;
            std::string marks(60, '.');
            for (std::size_t count = anyOf(0, 10); count > 0; --count) {
                const std::size_t from = anyOf(0, 50);
                const std::size_t length = anyOf(0, 9);
                set.add(range(from, from + length));
                marks.replace(from, length, length, '#');
            }
            for (std::size_t from = 0; from < 55; ++from) {
                RC_ASSERT(set.covers(range(from, from + 3)) == (marks.substr(from, 3) == "###"));
            }
        }));
    }

    void settingsReadBackAsTypedAndBadOnesAreNamed() {
        proto::Archiving archiving = usualArchiving();
        const std::vector<std::pair<std::string, std::string>> typed{{"copies", "3"},
                                                                     {"budget-mbit", "0.5"},
                                                                     {"key-frame-minutes", "0"},
                                                                     {"keep-days", "90"},
                                                                     {"locked", "no"},
                                                                     {"alerts", "yes"},
                                                                     {"ordering", "largest-item"}};
        for (const auto& [name, text] : typed) {
            must(editSetting(archiving, name, text));
        }
        for (const auto& [name, text] : typed) {
            for (const char* bad : {"", "-1", "nan", "1e99"}) {
                VERIFY_FAILS(editSetting(archiving, name, bad), name);
            }
        }
        VERIFY_FAILS(editSetting(archiving, "colour", "red"), "not a setting");
        QVERIFY(settingsOf(archiving) == typed);
    }
};

const Registration<TransfersTest> transfersTest("transfers");

} // namespace centipede::test

#include "transfers_test.moc"
