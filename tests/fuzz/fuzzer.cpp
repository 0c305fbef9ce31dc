// `fuzzer wire|log|part CORPUS [libFuzzer's options]`. It adds its seeds to the corpus folder.

#include "core/base/files.hpp"
#include "core/base/log.hpp"
#include "tests/fuzz/targets.hpp"

namespace {

const centipede::test::FuzzTarget* target = nullptr;

} // namespace

extern "C" int LLVMFuzzerInitialize(int* count, char*** arguments) {
    using namespace centipede;
    setLogLevel(LogLevel::Off);
    const std::span words(*arguments, static_cast<std::size_t>(*count));
    target = &test::fuzzTargets().at(words.size() > 2 ? words[1] : "");
    std::ignore = makeFolders(words[2]);
    for (int number = 0; const std::string& seed : target->seeds()) {
        std::ignore = replaceFile(Path(words[2]) / fmt::format("seed-{}", ++number), seed);
    }
    // libFuzzer passes over what begins with two dashes.
    static std::string ignored = "--";
    words[1] = ignored.data();
    return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* bytes, std::size_t size) {
    target->take(centipede::toString({bytes, size}));
    return 0;
}
