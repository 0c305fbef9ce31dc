#include "core/study/simulation.hpp"

#include "core/base/parallel.hpp"
#include "core/base/random.hpp"
#include "core/planning/planner.hpp"

#include <algorithm>
#include <mutex>

namespace centipede::study {
namespace {

constexpr std::size_t devices = 100;
constexpr std::size_t attacksPerRun = 100;
constexpr double cellM = 100;
constexpr int rangeStep = 5;
constexpr int longestRange = 100;
constexpr std::array alphas{0.01, 0.015, 0.02};

enum class Contender : std::uint8_t { Spread, Gec, KMeans, Random, UnlimitedGec };
constexpr std::array<std::pair<Strategy, std::string_view>, 5> contenders{{
    {Strategy::Spread, "Spread"},
    {Strategy::Gec, "GEC"},
    {Strategy::KMeans, "K-means"},
    {Strategy::Random, "Random"},
    {Strategy::Gec, "GEC, no storage limit"},
}};

struct Setting {
    std::size_t points = 1;
    double alpha = 0;
    int range = 0;

    auto operator<=>(const Setting&) const = default;
};

/// The share of the cameras whose footage survives, for each contender.
using Shares = std::map<Setting, std::array<double, contenders.size()>>;

Result<Shares> deployAndAttack(const CentipedeSettings& settings, std::uint64_t seed,
                               const std::stop_token& stop) {
    SeededRandom random(seed);
    const auto anywhere = [&] {
        return LocalPlane({0, 0}).toGlobe(Point{random.between(0, 100), random.between(0, 100)} *
                                          cellM);
    };
    Fleet fleet;
    for (std::size_t i = 0; i < devices; ++i) {
        fleet.push_back({.id = CameraId(std::to_string(i)), .position = anywhere()});
    }
    std::vector<Schedule> schedules;
    for (const auto& [strategy, name] : contenders) {
        const bool unlimited = schedules.size() == std::to_underlying(Contender::UnlimitedGec);
        CENTIPEDE_TRY(Plan plan,
                      makePlan(fleet,
                               {Code{12, 8}, unlimited ? devices : settings.slots, strategy, seed},
                               {.stop = stop}));
        schedules.push_back(std::move(plan.schedule));
    }
    std::vector<const Schedule*> each(schedules.size());
    std::ranges::transform(schedules, each.begin(), [](const Schedule& one) { return &one; });
    std::vector<GeoPoint> centres(2 * attacksPerRun);
    std::ranges::generate(centres, anywhere);

    const Ground ground(fleet);
    Shares shares;
    for (const std::size_t points : {1U, 2U}) {
        for (const double alpha : alphas) {
            for (int range = rangeStep; range <= longestRange; range += rangeStep) {
                std::vector<Attack> attacks(attacksPerRun);
                for (std::size_t i = 0; i < points * attacksPerRun; ++i) {
                    attacks[i % attacksPerRun].push_back(
                        {centres[i], range * cellM, cellM / alpha});
                }
                CENTIPEDE_TRY(const ExpectedLosses losses, expectedLosses(ground, each, attacks));
                std::ranges::transform(losses.lost, shares[{points, alpha, range}].begin(),
                                       [](const std::vector<double>& lost) {
                                           return 1 -
                                                  std::ranges::fold_left(lost, 0.0, std::plus()) /
                                                      (devices * attacksPerRun);
                                       });
            }
        }
    }
    return shares;
}

class Judge {
public:
    Judge(const Shares& shares, Study& study) : shares_(shares), study_(study) {}

    void singlePoint() {
        using enum Contender;
        claim("One attack with a range under 35 loses nothing under GEC, even at α 0.01.",
              survivors({1, 0.01, 30}, {Gec, UnlimitedGec, Spread}),
              at({1, 0.01, 30}, Gec) >= 0.99);
        claim("At a range of 60 and α 0.01, GEC protects about half.",
              survivors({1, 0.01, 60}, {Gec, Spread}), isAboutHalf(at({1, 0.01, 60}, Gec)));
        claim("At a range of 30, K-means and random have both begun to lose data.",
              survivors({1, 0.01, 30}, {KMeans, Random}),
              std::max(at({1, 0.01, 30}, KMeans), at({1, 0.01, 30}, Random)) < 0.99);
        const Setting widest{1, 0.015, longestRange};
        claim("At α 0.015, GEC keeps over 25% at worst, and the other two only 20%.",
              survivors(widest, {Gec, KMeans, Random}),
              at(widest, Gec) > 0.25 && std::max(at(widest, KMeans), at(widest, Random)) < 0.225);
        claim("At α 0.02, almost half survive at worst.", survivors({1, 0.02, longestRange}, {Gec}),
              isAboutHalf(at({1, 0.02, longestRange}, Gec)));
        const auto lead = [this](const Shares::value_type& entry) {
            const Setting& setting = entry.first;
            const bool telling = setting.points == 1 && at(setting, Random) < 0.99;
            return !telling ? 1
                            : at(setting, Gec) - std::max(at(setting, KMeans), at(setting, Random));
        };
        const auto& worst = *std::ranges::min_element(shares_, {}, lead);
        claim("Against one attack, GEC is never worse than K-means or random.",
              "Where it does least well, " + survivors(worst.first, {Gec, KMeans, Random}, false),
              lead(worst) > -0.01);
    }

    void twoPoints() {
        using enum Contender;
        claim("Two attacks with a range of 30 lose nothing under GEC.",
              survivors({2, 0.01, 30}, {Gec, UnlimitedGec, Spread}),
              at({2, 0.01, 30}, Gec) >= 0.99);
        const Setting middling{2, 0.01, 45};
        claim("Against two with a range of 45, GEC protects about half, far more than the others.",
              survivors(middling, {Gec, KMeans, Random}),
              isAboutHalf(at(middling, Gec)) &&
                  at(middling, Gec) > 0.05 + std::max(at(middling, KMeans), at(middling, Random)));
        const Setting wide{2, 0.01, 75};
        const auto [least, most] = std::minmax({at(wide, Gec), at(wide, KMeans), at(wide, Random)});
        claim("Against two with a range of 75, the three strategies hardly differ.",
              survivors(wide, {Gec, KMeans, Random}), most - least < 0.05);
        claim(
            "Against two, K-means loses nothing under a range of 20, and does better than random.",
            survivors({2, 0.01, 15}, {KMeans, Random}),
            at({2, 0.01, 15}, KMeans) >= std::max(0.99, at({2, 0.01, 15}, Random)));
    }

    void drawCharts() {
        study_.evidence.emplace_back(report::Heading{"Figure 8: simulated attacks"});
        for (const std::size_t points : {1U, 2U}) {
            for (const double alpha : alphas) {
                Chart chart{.x = {"Range"}, .y = {"Footage that survives", Chart::Unit::Share}};
                for (std::size_t who = 0; who < contenders.size(); ++who) {
                    Chart::Series& series =
                        chart.series.emplace_back(std::string(contenders.at(who).second));
                    for (int range = rangeStep; range <= longestRange; range += rangeStep) {
                        series.points.push_back({static_cast<double>(range),
                                                 shares_.at({points, alpha, range}).at(who)});
                    }
                }
                chart.series.front().look = Chart::Series::Look::Main;
                chart.series.back().look = Chart::Series::Look::Baseline;
                study_.evidence.emplace_back(report::ChartFigure{
                    std::move(chart),
                    fmt::format("{}, α {}.", points == 1 ? "One attack" : "Two attacks", alpha)});
            }
        }
    }

private:
    static bool isAboutHalf(double share) { return std::abs(share - 0.5) <= 0.1; }

    [[nodiscard]] double at(const Setting& setting, Contender who) const {
        return shares_.at(setting).at(std::to_underlying(who));
    }

    [[nodiscard]] std::string survivors(const Setting& setting,
                                        std::initializer_list<Contender> whose,
                                        bool capital = true) const {
        std::string text = fmt::format("{}t range {} and α {}:", capital ? 'A' : 'a', setting.range,
                                       setting.alpha);
        for (const Contender who : whose) {
            text += fmt::format(" {} {};", contenders.at(std::to_underlying(who)).second,
                                formatIn(Chart::Unit::Share, at(setting, who)));
        }
        text.back() = '.';
        return text;
    }

    void claim(std::string paper, std::string ours, bool holds) {
        study_.claims.push_back({"Figure 8", std::move(paper), std::move(ours), holds});
    }

    const Shares& shares_;
    Study& study_;
};

} // namespace

Status addSimulation(Study& study, const CentipedeSettings& settings, const Progress& progress) {
    std::vector<Shares> runs(settings.runs);
    std::mutex mutex;
    std::size_t done = 0;
    CENTIPEDE_CHECK(runInParallel(runs.size(), [&](std::size_t run) -> Status {
        CENTIPEDE_TRY(runs[run],
                      deployAndAttack(settings, settings.seed * 1000 + run, progress.stop));
        const std::scoped_lock lock(mutex);
        return progress.step("Simulating deployments", ++done, runs.size());
    }));
    Shares mean;
    for (const Shares& run : runs) {
        for (const auto& [setting, shares] : run) {
            std::ranges::transform(mean[setting], shares, mean[setting].begin(),
                                   [&](double sum, double share) {
                                       return sum + share / static_cast<double>(runs.size());
                                   });
        }
    }
    study.assumptions.push_back(fmt::format("Figure 8 uses the paper’s 100 cameras on a 100 by 100 "
                                            "grid, and its 12,8 code. The paper gives "
                                            "no storage limit, though its GEC needs one. We allow "
                                            "{} slots, and also show GEC with no limit.",
                                            settings.slots));
    study.assumptions.push_back(fmt::format("It is the mean over {} random deployments, each "
                                            "attacked at {} random places or pairs of places. "
                                            "Percentages are of cameras whose footage survives. "
                                            "“Loses nothing” is 99% or more, and “about "
                                            "half” is 40% to 60%.",
                                            settings.runs, attacksPerRun));
    Judge judge(mean, study);
    judge.singlePoint();
    judge.twoPoints();
    judge.drawCharts();
    return {};
}

} // namespace centipede::study
