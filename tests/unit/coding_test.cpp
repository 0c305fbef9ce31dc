#include "core/base/random.hpp"
#include "core/coding/reed_solomon.hpp"
#include "tests/support/property.hpp"
#include "tests/support/testing.hpp"

#include <bit>

namespace centipede::test {

namespace {

struct Encoded {
    Encoded(Code code, std::size_t shardSize, SeededRandom& random)
        : coder(code), bytes(code.n * shardSize) {
        random.fill(bytes);
        data.assign(bytes.begin(), bytes.begin() + static_cast<std::ptrdiff_t>(code.k * shardSize));
        coder.encode(bytes);
        for (std::size_t index = 0; index < code.n; ++index) {
            shards.push_back({index, ByteView(bytes).subspan(index * shardSize, shardSize)});
        }
    }

    ReedSolomon coder;
    Bytes bytes;
    Bytes data;
    std::vector<NumberedShard> shards;
};

} // namespace

class CodingTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void everyEightOfTwelveRebuildTheData() {
        SeededRandom random(1);
        const Encoded encoded({12, 8}, 333, random);
        int tried = 0;
        for (unsigned kept = 0; kept < 1U << 12U; ++kept) {
            if (std::popcount(kept) == 8) {
                std::vector<NumberedShard> shards = encoded.shards;
                std::erase_if(shards,
                              [&](const auto& shard) { return (kept >> shard.index & 1U) == 0; });
                QVERIFY(must(encoded.coder.decode(shards)) == encoded.data);
                ++tried;
            }
        }
        QCOMPARE(tried, 495);
    }

    void anyKOfAnyNRebuildTheData() {
        QVERIFY(holds([](std::uint64_t seed) {
            const std::size_t n = anyOf(1, seed % 8 == 0 ? Code::maxShards : 24);
            SeededRandom random(seed);
            Encoded encoded({n, anyOf(1, n)}, anyOf(1, 200), random);
            random.shuffle(encoded.shards);
            RC_ASSERT(must(encoded.coder.decode(encoded.shards)) == encoded.data);
        }));
    }

    void refusesTooFewOrRepeatedShards() {
        SeededRandom random(2);
        const Encoded encoded({5, 3}, 10, random);
        const auto& all = encoded.shards;
        VERIFY_FAILS(encoded.coder.decode(std::vector{all[0], all[4]}), "needs 3");
        VERIFY_FAILS(encoded.coder.decode(std::vector{all[0], all[4], all[4]}), "repeated");
    }

    void readsACode() {
        QCOMPARE(must(parseCode("12, 8")), (Code{12, 8}));
        for (const char* text : {"12", "12,8,1", "a,b", ""}) {
            VERIFY_FAILS(parseCode(text), "is not N,K");
        }
        for (const char* text : {"8,12", "5,0", "256,8", "-3,-5"}) {
            VERIFY_FAILS(parseCode(text), "is impossible");
        }
    }
};

const Registration<CodingTest> codingTest("coding");

} // namespace centipede::test

#include "coding_test.moc"
