#include "core/node/test_bench.hpp"

#include "core/base/text.hpp"

namespace centipede {
namespace {

const char* const testDataFile = "test-data";
constexpr double testBurstSeconds = 3;

} // namespace

TestBench::TestBench(Strand& strand, Disk& disk) : strand_(strand), disk_(disk), idle_(strand) {
    if (disk_.open(testDataFile)) {
        clear();
    }
}

void TestBench::clear() {
    file_.reset();
    kept_ = 0;
    std::ignore = disk_.remove(testDataFile);
}

Status TestBench::take(const std::optional<TestPermit>& permit, const PublicKey& sender,
                       ByteView data, Task onSynced) {
    if (!permit || permit->key != sender || strand_.wallTime() > permit->until) {
        return fail(Fault::Refused, "the coordinator has allowed no test data from this sender");
    }
    const double bytesASecond = permit->bitsPerSecond / 8;
    const double waited = creditedAt_ ? toSeconds(strand_.now() - *creditedAt_) : testBurstSeconds;
    credit_ = std::min(credit_ + waited * bytesASecond, testBurstSeconds * bytesASecond);
    creditedAt_ = strand_.now();
    if (static_cast<double>(data.size()) > credit_) {
        return fail(Fault::Refused, "the test data is over the {} that is allowed",
                    formatRate(permit->bitsPerSecond));
    }
    credit_ -= static_cast<double>(data.size());
    if (kept_ + data.size() > mostBytesKept) {
        clear();
    }
    if (!file_) {
        if (disk_.freeBytes().value_or(0) < 4 * mostBytesKept) {
            return fail(Fault::Refused, "its disk has no room to spare for test data");
        }
        CENTIPEDE_TRY(file_, disk_.create(testDataFile));
    }
    idle_.start(5s, [this] { clear(); });
    kept_ += data.size();
    CENTIPEDE_CHECK(file_->append(data));
    strand_.offload([file = file_, done = lifetime_.guard(std::move(onSynced))]() mutable -> Task {
        return file->sync() ? Task(std::move(done)) : Task([] {});
    });
    return {};
}

} // namespace centipede
