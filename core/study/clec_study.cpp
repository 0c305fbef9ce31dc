// CLEC's experiments: storage, reads and repairs, beside Reed-Solomon on the same nodes.

#include "core/base/parallel.hpp"
#include "core/base/text.hpp"
#include "core/planning/circles.hpp"
#include "core/study/clec_bench.hpp"

#include <mutex>

namespace centipede::study {
namespace {

using Fetching = ClecBench::Fetching;

constexpr Code bftStore{.n = 20, .k = 14};
/// Data chunks, in the order in which they fail. The third is in the group of the first.
constexpr std::array<std::size_t, 3> failing{5, 9, 6};
constexpr std::size_t reader = 0;

struct CodeTrial {
    Code code;
    std::vector<std::string> circles;
    double storage = 0;
    /// For the first shard in each circle.
    std::map<std::size_t, Fetching> repairs;
    /// The mean over the data chunks, with from none to three nodes failed.
    std::vector<double> readSeconds;
};

Status runTrial(CodeTrial& trial, const ClecSettings& settings, Code grouped,
                const Progress& progress, const std::function<Status()>& step) {
    CENTIPEDE_TRY(const auto bench, ClecBench::start(settings, trial.code, grouped, progress));
    trial.circles = bench->circles();
    trial.storage = bench->storage();
    std::set<std::string> sampled;
    for (std::size_t shard = 0; shard < trial.code.n; ++shard) {
        if (sampled.insert(trial.circles[shard]).second) {
            CENTIPEDE_TRY(trial.repairs[shard], bench->fetch(shard, shard, {shard}));
            CENTIPEDE_CHECK(step());
        }
    }
    std::vector<double> seconds(trial.code.k);
    std::set<std::size_t> failed;
    for (std::size_t faults = 0; faults <= failing.size(); ++faults) {
        if (faults > 0) {
            failed.insert(failing.at(faults - 1));
        }
        // A chunk whose holder stands is read as it was with no fault.
        for (std::size_t shard = 0; shard < trial.code.k; ++shard) {
            if (faults == 0 || failed.contains(shard)) {
                CENTIPEDE_TRY(const Fetching read, bench->fetch(reader, shard, failed));
                seconds[shard] = read.seconds;
                CENTIPEDE_CHECK(step());
            }
        }
        trial.readSeconds.push_back(std::ranges::fold_left(seconds, 0.0, std::plus()) /
                                    static_cast<double>(seconds.size()));
    }
    return {};
}

/// Over the shards before `end`, each taken to be like the one that was timed in its circle.
Fetching meanRepair(const CodeTrial& trial, std::size_t end) {
    Fetching mean;
    for (const auto& [timed, repair] : trial.repairs) {
        const double share = static_cast<double>(std::ranges::count(
                                 std::span(trial.circles).first(end), trial.circles[timed])) /
                             static_cast<double>(end);
        mean = {mean.seconds + share * repair.seconds, mean.read + share * repair.read,
                mean.crossed + share * repair.crossed};
    }
    return mean;
}

void describeSetUp(Study& study, const ClecSettings& settings, const CodeTrial& local) {
    const auto circles = membersOfCircles(local.circles);
    const std::size_t found = std::set(local.circles.begin(), local.circles.end()).size();
    const auto isWhole = [&](const std::vector<std::size_t>& members) {
        return std::ranges::all_of(members, [&](std::size_t shard) {
            return local.code.groupOf(shard) == local.code.groupOf(members.front());
        });
    };
    const auto whole = static_cast<std::size_t>(std::ranges::count_if(circles, isWhole));
    study.assumptions = {
        fmt::format(
            "Twenty production holders run on this machine, with real TLS and files, in "
            "regions of 3, 2, 3, 2, 5, 3 and 2. A chunk is {}: one holder’s shards of 16 parts.",
            formatBytes(settings.chunkBytes)),
        fmt::format(
            "Each node’s link carries {}, the paper’s figure. Its table of delays is missing "
            "from our copy, so we set the rest: to and from other regions, a node gets {} "
            "and a round trip of {} ms. The gain depends on these.",
            formatRate(settings.linkBitsPerSecond), formatRate(settings.crossingBitsPerSecond),
            4 * settings.crossingDelay / 1ms),
        "Reed-Solomon 20,14 is on the same nodes, runs through the same code, and also takes the "
        "nearest shards first. A repair is timed once in each circle, from the first request to "
        "the verified chunk, at a successor in that circle.",
        "One node reads every data chunk: its own locally, the others from their holders, and "
        "those "
        "of failed nodes by decoding. Failed nodes are known to be away, so no time-out is "
        "counted. "
        "The third is in the group of the first."};
    study.claims.push_back({"3.2", "The join rule sorts the 20 nodes into their 7 regions.",
                            fmt::format("Measured round trips give {} circles, and {} of them lie "
                                        "whole in one group or among the global parities.",
                                        found, whole),
                            found == ClecBench::regionSizes.size() && whole == found});
    study.claims.push_back({"3.4",
                            "With n 20, α 5 and γ 1.7 there are 12 data chunks, 3 local "
                            "parities and 5 global ones.",
                            fmt::format("Its equations give {}.", formatCode(local.code)),
                            local.code == localCode(12, 3, 5)});
}

void describeRepairs(Study& study, const CodeTrial& local, const CodeTrial& plain) {
    const std::size_t grouped = local.code.k + local.code.locals;
    const Fetching ours = meanRepair(local, grouped);
    const Fetching theirs = meanRepair(plain, grouped);
    const double gain = theirs.seconds / ours.seconds;
    const double overall =
        meanRepair(plain, plain.code.n).seconds / meanRepair(local, local.code.n).seconds;
    study.figures.insert({{"repair_speedup", gain},
                          {"repair_speedup_all_holders", overall},
                          {"chunks_read", ours.read},
                          {"chunks_crossed", ours.crossed}});
    study.claims.push_back(
        {"3.6", "A repair moves 5 chunks, of which 1 crosses circles, against 14.",
         fmt::format(
             "It moves {:.1f}, of which {:.1f} cross, against {:.1f}, of which {:.1f} cross.",
             ours.read, ours.crossed, theirs.read, theirs.crossed),
         ours.read <= 5.5 && ours.crossed <= 1.1 && theirs.read >= 13.5});
    study.claims.push_back(
        {"Figure 6", "One failed node’s chunk is repaired 4 to 6 times as fast.",
         fmt::format(
             "{:.1f} times as fast for a chunk in a group: {:.2f} s against {:.2f}. With the "
             "global parities, which need 12 chunks, it is {:.1f} times.",
             gain, ours.seconds, theirs.seconds, overall),
         gain >= 4});
    report::Grid grid{.columns = {{"Circle", 0.8},
                                  {"Holds", 1.4},
                                  {"CLEC, s", 1, true},
                                  {"Chunks crossing", 1.3, true},
                                  {"Reed-Solomon, s", 1.3, true},
                                  {"Chunks crossing", 1.3, true}}};
    for (const auto& [shard, repair] : local.repairs) {
        const Fetching other = plain.repairs.contains(shard) ? plain.repairs.at(shard) : Fetching();
        grid.rows.push_back(
            {local.circles[shard], shard < grouped ? "Part of a group" : "Global parities",
             fmt::format("{:.2f}", repair.seconds), fmt::format("{:.1f}", repair.crossed),
             fmt::format("{:.2f}", other.seconds), fmt::format("{:.1f}", other.crossed)});
    }
    study.evidence.emplace_back(report::Heading{"Figure 6: repairing one chunk"});
    study.evidence.emplace_back(std::move(grid));
}

void describeReads(Study& study, const CodeTrial& local, const CodeTrial& plain) {
    const auto gain = [&](std::size_t faults) {
        return plain.readSeconds[faults] / local.readSeconds[faults];
    };
    const double storage = local.storage / plain.storage;
    study.figures.insert({{"storage_ratio", storage}, {"read_speedup", (gain(1) + gain(2)) / 2}});
    study.claims.push_back(
        {"Figure 4", "It takes 1.17 times the storage.",
         fmt::format("{:.2f} times: {:.2f} bytes on disk for each one, against {:.2f}.", storage,
                     local.storage, plain.storage),
         std::abs(storage - 1.17) < 0.02});
    study.claims.push_back(
        {"Figure 5a", "With no fault, reads take almost the same time.",
         fmt::format("{:.2f} s against {:.2f}.", local.readSeconds[0], plain.readSeconds[0]),
         std::abs(gain(0) - 1) < 0.15});
    study.claims.push_back(
        {"Figure 5b, c", "With faulty nodes, reads are about 1.7 times as fast.",
         fmt::format("{:.1f} times with one, and {:.1f} with two.", gain(1), gain(2)),
         (gain(1) + gain(2)) / 2 >= 1.5});
    study.claims.push_back({"4.2", "The gap narrows once a group has two faults.",
                            fmt::format("It falls to {:.1f} times.", gain(3)), gain(3) < gain(2)});
    Chart chart{.x = {"Faulty nodes"}, .y = {"Seconds to read a chunk"}};
    for (const CodeTrial* trial : {&local, &plain}) {
        Chart::Series& series = chart.series.emplace_back(titleOf(trial->code));
        for (const double seconds : trial->readSeconds) {
            series.points.push_back({static_cast<double>(series.points.size()), seconds});
        }
    }
    chart.series.front().look = Chart::Series::Look::Main;
    study.evidence.emplace_back(report::Heading{"Figure 5: reads"});
    study.evidence.emplace_back(
        report::ChartFigure{std::move(chart), "The mean over the data chunks."});
}

} // namespace

Result<Study> studyClec(const ClecSettings& settings, const Progress& progress) {
    CENTIPEDE_TRY(const Code local, deriveLocalCode(bftStore.n, 5, 1.7));
    std::array trials{CodeTrial{local}, CodeTrial{bftStore}};
    const std::size_t steps = local.k + bftStore.k + 2 * (ClecBench::regionSizes.size() + 6);
    std::mutex mutex;
    std::size_t done = 0;
    CENTIPEDE_CHECK(progress.step("Measuring the delay circles", 0, steps));
    CENTIPEDE_CHECK(runInParallel(trials.size(), [&](std::size_t index) {
        return runTrial(trials.at(index), settings, local, progress, [&] {
            const std::scoped_lock lock(mutex);
            return progress.step("Repairing and reading chunks", std::min(++done, steps), steps);
        });
    }));
    Study study{.title = "The CLEC paper’s experiments, run again"};
    describeSetUp(study, settings, trials[0]);
    describeReads(study, trials[0], trials[1]);
    describeRepairs(study, trials[0], trials[1]);
    return study;
}

} // namespace centipede::study
