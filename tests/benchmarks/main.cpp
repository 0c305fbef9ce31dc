// `benchmarks [NAME...]` prints a Markdown table. Its exit status is 3 if a target was missed.

#include "core/base/log.hpp"
#include "tests/benchmarks/benchmarks.hpp"

#include <QApplication>

#include <algorithm>
#include <iostream>
#include <ranges>
#include <span>

namespace centipede::test {
namespace {

struct Benchmark {
    std::string_view name;
    Rows (*measure)();
};

constexpr std::array benchmarks{Benchmark{"sealing", measureSealing},
                                Benchmark{"throughput", measureThroughput},
                                Benchmark{"deaths", measureDeaths},
                                Benchmark{"footprint", measureFootprint},
                                Benchmark{"disk", measureDiskUse},
                                Benchmark{"panning", measurePanning},
                                Benchmark{"crowd", measureCrowd},
                                Benchmark{"growth", measureGrowth},
                                Benchmark{"coordinator", measureCoordinator},
                                Benchmark{"failover", measureFailover},
                                Benchmark{"soak", measureSoak}};

int runBenchmarks(const std::vector<std::string_view>& names) {
    for (const std::string_view name : names) {
        if (!std::ranges::contains(benchmarks, name, &Benchmark::name)) {
            std::cerr << "There is no benchmark " << name << ". With no name, all of these run:\n";
            for (const Benchmark& benchmark : benchmarks) {
                std::cerr << "  " << benchmark.name << '\n';
            }
            return 2;
        }
    }
    bool missed = false;
    std::cout << "| Work | Centipede | Beside | Target | Met |\n|---|---|---|---|---|\n";
    for (const Benchmark& benchmark : benchmarks) {
        if (!names.empty() && !std::ranges::contains(names, benchmark.name)) {
            continue;
        }
        for (const Row& row : benchmark.measure()) {
            const char* verdict = row.met == false ? "**no**" : "yes";
            std::cout << fmt::format("| {} | {} | {} | {} | {} |\n", row.work, row.ours, row.beside,
                                     row.target, row.met ? verdict : "")
                      << std::flush;
            missed = missed || row.met == false;
        }
    }
    return missed ? 3 : 0;
}

} // namespace
} // namespace centipede::test

int main(int count, char** arguments) {
    try {
        qputenv("QT_SCALE_FACTOR", "1");
        const QApplication application(count, arguments);
        centipede::setLogLevel(centipede::LogLevel::Warning);
        const auto names = std::span(arguments, static_cast<std::size_t>(count)).subspan(1);
        return centipede::test::runBenchmarks({names.begin(), names.end()});
    } catch (const std::exception& error) {
        std::cerr << "The benchmark failed: " << error.what() << '\n';
        return 1;
    }
}
