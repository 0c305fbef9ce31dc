// Keeps the fuzzers' targets and seeds working, with a few seeded mutations of each.

#include "core/base/log.hpp"
#include "core/base/random.hpp"
#include "tests/fuzz/targets.hpp"
#include "tests/support/testing.hpp"

namespace centipede::test {

class MutationTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void everySeedIsUnderstoodAndSomeMutantsAreRefused() {
        setLogLevel(LogLevel::Off);
        SeededRandom random(1);
        for (const auto& [name, target] : fuzzTargets()) {
            std::size_t refused = 0;
            for (std::string input : target.seeds()) {
                QVERIFY2(target.take(input), name.c_str());
                for (int step = 0; step < 40; ++step) {
                    input[random.below(input.size())] = static_cast<char>(random.next());
                    refused += target.take(input) ? 0U : 1U;
                }
            }
            QCOMPARE_GT(refused, 0U);
        }
    }
};

const Registration<MutationTest> mutationTest("mutation");

} // namespace centipede::test

#include "mutation_test.moc"
