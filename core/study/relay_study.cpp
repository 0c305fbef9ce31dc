// DistressNet-NG's experiments on RSock, by the couriers that real nodes run.

#include "core/base/parallel.hpp"
#include "core/base/text.hpp"
#include "core/study/relay_bench.hpp"
#include "core/study/study.hpp"

namespace centipede::study {
namespace {

/// As the paper numbers its phones, from one.
using Phones = std::vector<std::size_t>;

constexpr std::size_t textBytes = 160;
constexpr Duration walkTakes = 20s;
constexpr Duration wifiSpell = 10s;
constexpr double papersOverhead = 0.06;
constexpr std::array availabilities{0.2, 0.4, 0.6, 0.8, 1.0};

struct RelayResult {
    double delivered = 0;
    /// Of those.
    double meanS = 0;
    double longestS = 0;
    double overhead = 0;
    /// The paper's DTN overhead: transmissions beyond one for each that arrives.
    double extraCopies = 0;
};

RelayResult resultOf(const RelayBench& bench) {
    RelayResult result{.overhead = bench.overhead()};
    for (const RelayBench::File& file : bench.files) {
        result.delivered += file.seconds ? 1 : 0;
        result.meanS += file.seconds.value_or(0);
        result.longestS = std::max(result.longestS, file.seconds.value_or(0));
    }
    result.meanS /= std::max(result.delivered, 1.0);
    result.delivered /= static_cast<double>(bench.files.size());
    result.extraCopies = static_cast<double>(bench.tally.transmissions) /
                             std::max(static_cast<double>(bench.tally.arrivals), 1.0) -
                         1;
    return result;
}

/// Two networks that never touch, and phones that are walked between them.
class MuleRun {
public:
    explicit MuleRun(RelayBench& bench) : bench_(bench) { regroup(); }

    MuleRun& send(std::size_t from, const Phones& to, std::size_t bytes) {
        for (const std::size_t phone : to) {
            sent_ = sent_ ? bench_.send(from - 1, phone - 1, bytes) : sent_;
        }
        return *this;
    }

    /// The phone is on the other network after that time.
    MuleRun& cross(std::size_t phone, Duration after) {
        bench_.strand.runFor(after - walkTakes);
        const bool wasIn = std::erase(inside_, phone - 1) > 0;
        std::erase(outside_, phone - 1);
        regroup();
        bench_.strand.runFor(walkTakes);
        (wasIn ? outside_ : inside_).push_back(phone - 1);
        regroup();
        return *this;
    }

    Result<RelayResult> finish() {
        CENTIPEDE_CHECK(sent_);
        bench_.strand.runUntil([this] { return bench_.allArrived(); }, RelayBench::Settings().life);
        return resultOf(bench_);
    }

private:
    void regroup() { bench_.group({inside_, outside_}); }

    RelayBench& bench_;
    Phones inside_{0, 1, 2};
    Phones outside_{3, 4, 5};
    Status sent_;
};

Result<RelayResult> firstExperiment(bool relays, std::uint64_t seed) {
    CENTIPEDE_TRY(const auto bench,
                  RelayBench::start({.carriers = {2}, .relays = relays, .seed = seed}));
    return MuleRun(*bench)
        .send(1, {4, 5, 6}, textBytes)
        .cross(3, 4min)
        .send(4, {1}, textBytes)
        .send(5, {2}, textBytes)
        .send(6, {3}, textBytes)
        .cross(3, 100s)
        .send(1, {4, 5, 6}, textBytes)
        .send(1, {4, 5, 6}, 10'000)
        .cross(3, 10min)
        .finish();
}

Result<RelayResult> secondExperiment(bool relays, std::uint64_t seed) {
    CENTIPEDE_TRY(const auto bench,
                  RelayBench::start({.carriers = {2, 5}, .relays = relays, .seed = seed}));
    return MuleRun(*bench)
        .send(4, {5, 6}, 10'000)
        .send(4, {1, 2, 5, 6}, 50'000)
        .cross(6, 7min)
        .send(1, {2, 4, 5, 6}, 10'000)
        .cross(6, 6min)
        .send(4, {1, 2, 5, 6}, 200'000)
        .cross(3, 5min)
        .cross(3, 5min)
        .send(1, {4, 5, 6}, 1'000'000)
        .cross(3, 4min)
        .send(6, {1, 2, 3}, 1'000'000)
        .cross(3, 5min)
        .finish();
}

/// One file by one mule, until its receipts are back.
Result<double> overheadOfFile(std::size_t bytes, std::uint64_t seed) {
    CENTIPEDE_TRY(const auto bench,
                  RelayBench::start({.devices = 3, .carriers = {1}, .seed = seed}));
    CENTIPEDE_CHECK(bench->send(0, 2, bytes));
    for (const Phones& together : {Phones{0, 1}, Phones{1, 2}}) {
        bench->group({together});
        bench->strand.runFor(20s);
    }
    bench->group({{0, 1}});
    if (!bench->strand.runUntil([&] {
            return bench->allArrived() && bench->tally.receipts == bench->tally.arrivals;
        })) {
        return fail(Fault::Internal, "a file of {} was not carried",
                    formatBytes(static_cast<double>(bytes)));
    }
    return bench->overhead();
}

Result<RelayResult> sweepAt(double availability, bool relays, std::uint64_t seed) {
    const RelayBench::Settings settings{.devices = 10,
                                        .relays = relays,
                                        .bitsPerSecond = 2e6,
                                        .bundleBytes = 100'000,
                                        .seed = seed};
    CENTIPEDE_TRY(const auto bench, RelayBench::start(settings));
    for (std::size_t pair = 0; pair < settings.devices * settings.devices; ++pair) {
        const std::size_t from = pair / settings.devices;
        const std::size_t to = pair % settings.devices;
        CENTIPEDE_CHECK(from == to ? Status() : bench->send(from, to, 1'000'000));
    }
    // Its own, so that both ways of sending meet the same outages.
    SeededRandom outages(seed);
    for (Duration spent{}; spent < settings.life && !bench->allArrived(); spent += wifiSpell) {
        Phones on;
        for (std::size_t device = 0; device < settings.devices; ++device) {
            if (outages.chance(availability)) {
                on.push_back(device);
            }
        }
        bench->group({on});
        bench->strand.runUntil([&] { return bench->allArrived(); }, wifiSpell);
    }
    return resultOf(*bench);
}

/// With relays, and with direct retries alone.
struct Comparison {
    std::string name;
    std::string key;
    std::function<Result<RelayResult>(bool relays, std::uint64_t seed)> run;
    std::array<RelayResult, 2> results;
};

std::string percentOf(double share) {
    return fmt::format("{:.{}f}%", 100 * share, share == 1 ? 0 : 1);
}

void addComparisons(Study& study, const std::vector<Comparison>& all) {
    report::Grid grid{.columns = {{"Experiment", 1.8},
                                  {"Delivered", 1, true},
                                  {"Directly", 1, true},
                                  {"Mean delay", 1, true},
                                  {"Directly", 1, true},
                                  {"Overhead", 1, true},
                                  {"Extra copies", 1.1, true}}};
    Chart chart{.x = {"Link availability", Chart::Unit::Share},
                .y = {"Mean delay, s"},
                .series = {{"With relays", {}, Chart::Series::Look::Main}, {"Direct retries"}}};
    for (const Comparison& each : all) {
        const auto& [relayed, direct] = each.results;
        grid.rows.push_back({each.name, percentOf(relayed.delivered), percentOf(direct.delivered),
                             fmt::format("{:.0f} s", relayed.meanS),
                             fmt::format("{:.0f} s", direct.meanS), percentOf(relayed.overhead),
                             fmt::format("{:.2f}", relayed.extraCopies)});
        study.figures["delivered_" + each.key] = relayed.delivered;
        study.figures["delivered_directly_" + each.key] = direct.delivered;
        study.figures["delay_s_" + each.key] = relayed.meanS;
        study.figures["delay_directly_s_" + each.key] = direct.meanS;
        study.figures["overhead_" + each.key] = relayed.overhead;
        if (const std::optional<double> availability = parseNumber(each.key)) {
            chart.series[0].points.push_back({*availability, relayed.meanS});
            chart.series[1].points.push_back({*availability, direct.meanS});
        }
    }
    study.evidence = {report::Heading{"With relays, and with direct retries alone"},
                      std::move(grid),
                      report::ChartFigure{std::move(chart),
                                          "Each device’s Wi-Fi is on for that share of the time."}};
}

void addRelayClaims(Study& study, const std::vector<Comparison>& all) {
    const auto sweep = std::span(all).subspan(2);
    for (const Comparison& each : std::span(all).first(2)) {
        study.claims.push_back(
            {"Figure 20c", each.name + ": every message is delivered.",
             fmt::format("{}, at worst after {}. Direct retries deliver {}.",
                         percentOf(each.results[0].delivered), formatSpan(each.results[0].longestS),
                         percentOf(each.results[1].delivered)),
             each.results[0].delivered == 1});
    }
    const auto of = [](double RelayResult::* figure) {
        return [figure](const Comparison& each) { return each.results[0].*figure; };
    };
    const double delivered =
        std::ranges::min(sweep, {}, of(&RelayResult::delivered)).results[0].delivered;
    const double overhead =
        std::ranges::max(sweep, {}, of(&RelayResult::overhead)).results[0].overhead;
    study.claims.push_back(
        {"Figure 25a", "Every file arrives, and far sooner as availability rises.",
         fmt::format("{} arrive, after {:.0f} s at 0.2 and {:.0f} s at 1.0. Direct "
                     "retries take {:.0f} and {:.0f} s.",
                     percentOf(delivered), sweep.front().results[0].meanS,
                     sweep.back().results[0].meanS, sweep.front().results[1].meanS,
                     sweep.back().results[1].meanS),
         delivered == 1 && sweep.front().results[0].meanS > 2 * sweep.back().results[0].meanS});
    study.claims.push_back(
        {"Section 5.3", "Control traffic is at most 6%. It measures this only for files.",
         fmt::format("At most {} in the sweep, and {} in experiment II. In "
                     "experiment I, whose messages are mostly of {} bytes, {}.",
                     percentOf(overhead), percentOf(all[1].results[0].overhead), textBytes,
                     percentOf(all[0].results[0].overhead)),
         std::max({overhead, all[0].results[0].overhead, all[1].results[0].overhead}) <
             papersOverhead});
}

Status addFileOverheads(Study& study, std::uint64_t seed) {
    std::string text;
    double most = 0;
    for (const std::size_t bytes : {10'000U, 100'000U, 1'000'000U, 21'000'000U}) {
        CENTIPEDE_TRY(const double overhead, overheadOfFile(bytes, seed));
        study.figures[fmt::format("overhead_{}_bytes", bytes)] = overhead;
        text += fmt::format("{}{:.2f}% for {}", text.empty() ? "" : ", ", 100 * overhead,
                            formatBytes(static_cast<double>(bytes)));
        most = std::max(most, overhead);
    }
    study.claims.push_back({"Figure 22a", "It is from 2.8% to 6% for files of 10 kB to 21 MB.",
                            text + '.', most < papersOverhead});
    return {};
}

} // namespace

Result<Study> studyRelay(const RelaySettings& settings, const Progress& progress) {
    std::vector<Comparison> all{{"Experiment I", "mule_1", firstExperiment},
                                {"Experiment II", "mule_2", secondExperiment}};
    for (const double availability : availabilities) {
        all.push_back({fmt::format("Availability {:.1f}", availability),
                       fmt::format("{:.1f}", availability),
                       std::bind_front(sweepAt, availability)});
    }
    for (std::size_t done = 0; Comparison & each : all) {
        CENTIPEDE_CHECK(progress.step("Carrying", done++, all.size()));
        CENTIPEDE_CHECK(runInParallel(each.results.size(), [&](std::size_t way) -> Status {
            CENTIPEDE_TRY(each.results.at(way), each.run(way == 0, settings.seed));
            return {};
        }));
    }
    Study study{.title = "DistressNet-NG’s store-carry-forward, run again"};
    const auto assume = [&](const char* text) { study.assumptions.emplace_back(text); };
    assume("The couriers are those of real nodes, on made-up time, disks and links. A bundle lives "
           "for the paper’s 3 hours.");
    assume("The mules are enrolled as carriers, and are out of all reach for the last 20 s of each "
           "walk. Links carry 20 Mbit/s.");
    assume("In the sweep, ten devices each send a file to every other, and each one’s Wi-Fi is "
           "drawn afresh every 10 s. Files and links are a tenth of the size: 1 MB at 2 Mbit/s.");
    assume("Overhead is every byte of every frame that is not payload: labels, signatures, "
           "certificates, offers, receipts and polls. TLS and TCP are left out.");
    assume("Extra copies are transmissions beyond one for each bundle that arrives. A mean delay "
           "is of the files that do.");
    addComparisons(study, all);
    addRelayClaims(study, all);
    CENTIPEDE_CHECK(addFileOverheads(study, settings.seed));
    return study;
}

} // namespace centipede::study
