// DistressNet-NG's Table 2 and Figures 14 and 15, by the function that chooses the cameras' codes.

#include "core/base/random.hpp"
#include "core/planning/adaptive.hpp"
#include "core/study/study.hpp"

#include <fmt/ranges.h>

#include <numbers>

namespace centipede::study {
namespace {

constexpr std::array<std::size_t, 3> networkSizes{10, 20, 30};
constexpr std::array weights{0.5, 0.6, 0.7, 0.8, 0.9, 1.0};
constexpr double fileMegabytes = 500;
constexpr double lifetimeMinutes = 300;

/// Means over the runs.
struct Choice {
    double cost = 0;
    double rate = 0;
    double megabytes = 0;
    double n = 0;
    double k = 0;
    /// The share of runs in which no code was cheaper than none.
    double uncoded = 0;
};
/// For each weight.
using Sweep = std::array<Choice, weights.size()>;

double drawNormal(SeededRandom& random, double mean, double deviation) {
    const double length = std::sqrt(-2 * std::log(1 - random.unit()));
    return std::max(0.0,
                    mean + deviation * length * std::cos(2 * std::numbers::pi * random.unit()));
}

/// The paper begins with the code 1,1, and keeps it unless another is cheaper.
Code chooseAsInPaper(const Offers& offers, const Wish& wish, std::size_t devices) {
    const std::optional<Code> code = offers.choose(wish, devices);
    return code && costOf(*code, wish.weight) < 1 ? *code : Code{.n = 1, .k = 1};
}

/// With `surest` at zero, no code is more available than another, so the narrowest stands.
Sweep sweep(std::size_t devices, const AdaptiveSettings& settings, double surest) {
    SeededRandom random(settings.seed);
    Sweep means{};
    const double share = 1 / static_cast<double>(settings.runs);
    for (std::size_t run = 0; run < settings.runs; ++run) {
        std::vector<Offer> drawn(devices);
        for (Offer& offer : drawn) {
            offer = {drawNormal(random, 100, 20), drawNormal(random, 300, 80)};
        }
        const Offers offers(drawn, surest);
        for (std::size_t at = 0; at < weights.size(); ++at) {
            const Code code =
                chooseAsInPaper(offers, {fileMegabytes, lifetimeMinutes, weights.at(at)}, devices);
            const auto n = static_cast<double>(code.n);
            const auto k = static_cast<double>(code.k);
            Choice& mean = means.at(at);
            mean = {mean.cost + share * costOf(code, weights.at(at)),
                    mean.rate + share * k / n,
                    mean.megabytes + share * fileMegabytes * n / k,
                    mean.n + share * n,
                    mean.k + share * k,
                    mean.uncoded + (code.n == 1 ? share : 0)};
        }
    }
    return means;
}

void addTable2(Study& study) {
    constexpr std::size_t devices = 20;
    constexpr double least = 1.0 / devices;
    // Weight, cost and rate, as the paper prints them.
    constexpr std::array<std::array<double, 3>, 8> printed{{{1, least, least},
                                                            {0.9, 0.6, 0.35},
                                                            {0.8, 0.8, 0.5},
                                                            {0.7, 0.91, 0.65},
                                                            {0.6, 0.98, 0.8},
                                                            {0.5, 1, 1},
                                                            {0.4, 1, 1},
                                                            {0, 1, 1}}};
    const Offers unlimited(std::vector<Offer>(devices, {1, 1}));
    report::Grid grid{.columns = {{"Weight", 1, true},
                                  {"Its cost", 1, true},
                                  {"Ours", 1, true},
                                  {"Its rate", 1, true},
                                  {"Ours", 1, true},
                                  {"Code", 1, true}}};
    double costGap = 0;
    double rateGap = 0;
    for (const auto& [weight, cost, rate] : printed) {
        const Code code = chooseAsInPaper(unlimited, {0, 1, weight}, devices);
        const double ours = static_cast<double>(code.k) / static_cast<double>(code.n);
        costGap = std::max(costGap, std::abs(costOf(code, weight) - cost));
        rateGap = std::max(rateGap, std::abs(ours - rate));
        grid.rows.push_back({fmt::format("{:.1f}", weight), fmt::format("{:.2f}", cost),
                             fmt::format("{:.3f}", costOf(code, weight)),
                             fmt::format("{:.2f}", rate), fmt::format("{:.3f}", ours),
                             formatCode(code)});
    }
    study.figures.insert({{"table_cost_gap", costGap}, {"table_rate_gap", rateGap}});
    study.claims.push_back(
        {"Table 2", "The least cost and its code rate, for eight weights.",
         fmt::format("Our costs are within {:.3f} of its own, and our rates within {:.3f}.",
                     costGap, rateGap),
         costGap < 0.01 && rateGap < 0.025});
    study.evidence.emplace_back(
        report::Heading{"Table 2: the least cost, on 20 devices with no limits"});
    study.evidence.emplace_back(std::move(grid));
}

Chart::Series seriesOf(std::string name, const Sweep& means, double Choice::* figure) {
    Chart::Series series{std::move(name)};
    for (std::size_t at = 0; at < weights.size(); ++at) {
        series.points.push_back({weights.at(at), means.at(at).*figure});
    }
    return series;
}

void addFigure14(Study& study, std::span<const Sweep, 3> sweeps) {
    const auto bySize = [&](double Choice::* figure, std::size_t weight) {
        return std::array{sweeps[0].at(weight).*figure, sweeps[1].at(weight).*figure,
                          sweeps[2].at(weight).*figure};
    };
    const auto byWeight = [&](double Choice::* figure) {
        std::array<double, weights.size()> values{};
        std::ranges::transform(sweeps[2], values.begin(), figure);
        return values;
    };
    bool cheaper = true;
    for (std::size_t weight = 0; weight < weights.size(); ++weight) {
        const auto costs = bySize(&Choice::cost, weight);
        cheaper = cheaper && costs[0] + 1e-9 >= costs[1] && costs[1] + 1e-9 >= costs[2];
    }
    study.claims.push_back(
        {"Figure 14a", "The cost comes nearer to its least on a larger network.",
         fmt::format("At the weight 0.9, whose least is 0.6: {:.3f} on 10, 20 and 30 devices.",
                     fmt::join(bySize(&Choice::cost, 4), ", ")),
         cheaper});
    study.claims.push_back({"Figure 14b", "The code rate falls as the weight rises.",
                            fmt::format("On 30 devices, from 0.5 to 1: {:.2f}.",
                                        fmt::join(byWeight(&Choice::rate), ", ")),
                            std::ranges::is_sorted(byWeight(&Choice::rate), std::greater())});
    const auto rates = bySize(&Choice::rate, 3);
    study.claims.push_back(
        {"Figure 14b", "It is much higher on 10 devices, where runs often find no code.",
         fmt::format("At 0.8 it is {:.2f} on 10, 20 and 30. On 10, {:.0f}% of runs find none.",
                     fmt::join(rates, ", "), 100 * sweeps[0].at(3).uncoded),
         rates[0] > 1.3 * rates[1]});
    study.claims.push_back(
        {"Figure 14c", "The coded size grows with the weight.",
         fmt::format("On 30 devices: {:.0f} MB.", fmt::join(byWeight(&Choice::megabytes), ", ")),
         std::ranges::is_sorted(byWeight(&Choice::megabytes))});
    study.claims.push_back(
        {"Figure 14c", "It is higher on 10 devices than on 20 or 30.",
         fmt::format("It is lower, as a higher code rate must make it: {:.0f} MB at 0.8.",
                     fmt::join(bySize(&Choice::megabytes, 3), ", ")),
         sweeps[0].at(3).megabytes > sweeps[1].at(3).megabytes});
    study.evidence.emplace_back(report::Heading{"Figure 14: cost, code rate and size"});
    for (const auto& [title, figure] : {std::pair{"Cost", &Choice::cost},
                                        {"Code rate", &Choice::rate},
                                        {"Coded size, MB", &Choice::megabytes}}) {
        Chart chart{.x = {"Weight of availability"}, .y = {title}};
        for (std::size_t size = 0; size < networkSizes.size(); ++size) {
            chart.series.push_back(
                seriesOf(fmt::format("{} devices", networkSizes.at(size)), sweeps[size], figure));
        }
        chart.series.back().look = Chart::Series::Look::Main;
        study.evidence.emplace_back(report::ChartFigure{std::move(chart), "A 500 MB file."});
    }
}

void addFigure15(Study& study, std::span<const Sweep, 3> sweeps, const Sweep& narrowest) {
    const Choice& ours = sweeps[2].at(3);
    study.claims.push_back(
        {"Figure 15c", "On 30 devices at the weight 0.8, n and k average 13.07 and 6.53.",
         fmt::format("By its Algorithm 1 they average {:.2f} and {:.2f}, since of the codes of one "
                     "rate the widest is the most available. If the narrowest is kept instead, "
                     "they average {:.2f} and {:.2f}.",
                     ours.n, ours.k, narrowest.at(3).n, narrowest.at(3).k),
         std::abs(ours.n - 13.07) < 2});
    study.evidence.emplace_back(report::Heading{"Figure 15: n and k"});
    for (std::size_t size = 0; size < networkSizes.size(); ++size) {
        Chart chart{.x = {"Weight of availability"},
                    .y = {"Shards"},
                    .series = {seriesOf("n", sweeps[size], &Choice::n),
                               seriesOf("k", sweeps[size], &Choice::k)}};
        chart.series.front().look = Chart::Series::Look::Main;
        study.evidence.emplace_back(report::ChartFigure{
            std::move(chart), fmt::format("{} devices.", networkSizes.at(size))});
    }
}

} // namespace

Study studyAdaptive(const AdaptiveSettings& settings) {
    Study study{
        .title = "DistressNet-NG’s adaptive codes, run again",
        .assumptions = {
            fmt::format(
                "A file of 500 MB should last 300 minutes. Each figure is the mean of {} runs.",
                settings.runs),
            "Free space and battery time are normal, about 100 MB and 300 minutes. The paper calls "
            "20 and 80 their variances; we take them as standard deviations.",
            "A run with no code that is cheaper than none counts as the code 1,1, with which the "
            "algorithm begins. A camera never gets that one."}};
    const std::array sweeps{sweep(networkSizes[0], settings, 1),
                            sweep(networkSizes[1], settings, 1),
                            sweep(networkSizes[2], settings, 1)};
    addTable2(study);
    addFigure14(study, sweeps);
    addFigure15(study, sweeps, sweep(networkSizes[2], settings, 0));
    return study;
}

} // namespace centipede::study
