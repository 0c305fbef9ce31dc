// CENTIPEDE_SEEDS=FIRST-LAST runs other seeds, or replays one.

#include "core/base/log.hpp"
#include "core/base/parallel.hpp"
#include "tests/simulation/storm.hpp"
#include "tests/support/testing.hpp"

#include <mutex>

namespace centipede::test {

class StormTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void initTestCase() {
        setLogLevel(qEnvironmentVariableIsSet("CENTIPEDE_VERBOSE") ? LogLevel::Debug
                                                                   : LogLevel::Off);
    }

    void nothingAcknowledgedIsLostAndEverythingHeals() {
        const QStringList seeds = qEnvironmentVariable("CENTIPEDE_SEEDS", "1-200").split('-');
        const std::uint64_t first = seeds.front().toULongLong();
        const std::size_t count = seeds.back().toULongLong() - first + 1;
        std::mutex mutex;
        std::map<std::string, std::size_t> dealt;
        std::size_t failures = 0;
        must(runInParallel(count, [&](std::size_t index) {
            Storm storm(first + index);
            const Status outcome = storm.run();
            const std::scoped_lock lock(mutex);
            for (const auto& [kind, times] : storm.dealt) {
                dealt[kind] += times;
            }
            if (!outcome) {
                ++failures;
                qWarning("seed %lu: %s", first + index, outcome.error().message.c_str());
            }
            return Status();
        }));
        for (const auto& [kind, times] : dealt) {
            qInfo("%s: %zu", kind.c_str(), times);
        }
        QCOMPARE(failures, 0U);
        QVERIFY(count < 200 || dealt.size() == 10);
    }

    void withoutSyncsTheCheckerFailsTheSameWayEachTime() {
        std::uint64_t seed = 1;
        while (seed < 20 && !messageOf(Storm(seed, true).run()).contains("is lost")) {
            ++seed;
        }
        const Status failed = Storm(seed, true).run();
        VERIFY_FAILS(failed, "was acknowledged, and is lost");
        QCOMPARE(messageOf(Storm(seed, true).run()), messageOf(failed));
        QVERIFY(Storm(seed).run());
    }
};

const Registration<StormTest> stormTest("storm");

} // namespace centipede::test

#include "storm_test.moc"
