// The IoT replication paper's 16 configurations, by the scheduler that orders real transfers.

#include "core/archive/transfers.hpp"
#include "core/base/parallel.hpp"
#include "core/base/random.hpp"
#include "core/study/study.hpp"

#include <fmt/ranges.h>

#include <numeric>

namespace centipede::study {
namespace {

constexpr std::size_t gatewayCount = 50;
constexpr std::size_t cloudCount = 30;
constexpr std::size_t copiesOfItem = 3;
constexpr std::array<std::size_t, 4> itemCounts{500, 1000, 1500, 2000};
constexpr std::size_t mostDraws = 100;
/// Orderings that are closer than this are taken to tie.
constexpr double tieMargin = 1.005;

/// The paper's four letters, and the orderings that it finds best there. None: it finds all alike.
struct Configuration {
    std::string name;
    std::vector<std::size_t> favourites;

    [[nodiscard]] bool has(char letter) const { return name.contains(letter); }
};

std::vector<Configuration> configurations() {
    return {{"ACEH", {}},           {"ACEI", {9, 11}},    {"ACFH", {}},
            {"ACFI", {7, 9}},       {"ADEH", {}},         {"ADEI", {7, 9}},
            {"ADFH", {}},           {"ADFI", {2, 3, 10}}, {"BCEH", {8, 11}},
            {"BCEI", {8, 11}},      {"BCFH", {8, 11}},    {"BCFI", {8, 11}},
            {"BDEH", {8, 11}},      {"BDEI", {9, 10}},    {"BDFH", {2, 3, 9, 11}},
            {"BDFI", {2, 3, 9, 11}}};
}

TransferProblem drawProblem(const Configuration& kind, std::size_t items, SeededRandom& random) {
    const auto draw = [&](char varying, double least, double most) {
        const double drawn = random.between(least, most);
        return kind.has(varying) ? drawn : (least + most) / 2;
    };
    TransferProblem problem{.places = {cloudCount + gatewayCount, TransferProblem::Place()}};
    double bytes = 0;
    for (std::size_t item = 0; item < items; ++item) {
        problem.items.push_back(
            {draw('I', 100, 2000) / 8, copiesOfItem, {cloudCount + random.below(gatewayCount)}});
        bytes += problem.items.back().bytes * copiesOfItem;
    }
    for (std::size_t place = 0; place < problem.places.size(); ++place) {
        const bool cloud = place < cloudCount;
        const double read = cloud ? random.between(50e6, 125e6) : random.between(25e6, 50e6);
        const double write = random.between(10e6, 25e6);
        const double room = random.between(1.25, 2) * bytes / cloudCount;
        if (kind.has('A')) {
            problem.places[place] = {.readBytesPerSecond = read, .writeBytesPerSecond = write};
        }
        if (kind.has('E')) {
            problem.places[place].freeBytes = room;
        }
        for (const std::size_t step : {1U, 11U}) {
            problem.links.push_back({place, (place + step) % cloudCount,
                                     cloud ? draw('C', 25e6, 100e6) : draw('C', 1e6, 5e6)});
        }
    }
    return problem;
}

/// Mean seconds.
struct Finishes {
    std::array<double, orderingCount> each{};
    double automatic = 0;
    double bound = 0;
    std::size_t redrawn = 0;

    [[nodiscard]] double of(std::size_t ordering) const { return each.at(ordering - 1); }
    [[nodiscard]] double best() const { return std::ranges::min(each); }
    [[nodiscard]] double spread() const { return std::ranges::max(each) / best(); }

    [[nodiscard]] std::vector<std::size_t> winners() const {
        std::vector<std::size_t> found;
        for (std::size_t ordering = 1; ordering <= orderingCount; ++ordering) {
            if (of(ordering) <= best() * tieMargin) {
                found.push_back(ordering);
            }
        }
        return found;
    }

    [[nodiscard]] bool agreesWith(const Configuration& kind) const {
        return kind.favourites.empty()
                   ? spread() < 1.05
                   : spread() > tieMargin &&
                         std::ranges::any_of(kind.favourites, [this](std::size_t ordering) {
                             return std::ranges::contains(winners(), ordering);
                         });
    }
};

/// A schedule that leaves copies out finishes early, so such a draw is not compared.
Result<Finishes> measureFinishes(const Configuration& kind, std::size_t items,
                                 const ArchiveSettings& settings) {
    SeededRandom random(settings.seed);
    Finishes mean;
    const double share = 1 / static_cast<double>(settings.runs);
    for (std::size_t run = 0; run < settings.runs;) {
        const TransferProblem problem = drawProblem(kind, items, random);
        std::array<double, orderingCount> finishes{};
        std::size_t unplaced = 0;
        for (std::size_t index = 0; index < orderingCount && unplaced == 0; ++index) {
            const TransferSchedule schedule = scheduleTransfers(problem, orderingAt(index));
            finishes.at(index) = schedule.finish;
            unplaced += schedule.unplaced;
        }
        if (unplaced > 0 && ++mean.redrawn > mostDraws * settings.runs) {
            return fail(Fault::Internal, "the clouds of {} never have room", kind.name);
        }
        if (unplaced == 0) {
            std::ranges::transform(mean.each, finishes, mean.each.begin(),
                                   [share](double sum, double one) { return sum + share * one; });
            mean.automatic += share * std::ranges::min(finishes);
            mean.bound += share * soonestFinish(problem);
            ++run;
        }
    }
    return mean;
}

/// By configuration, and then by the number of items.
using FinishTable = std::map<std::string, std::array<Finishes, itemCounts.size()>>;

std::string listOrderings(const std::vector<std::size_t>& orderings) {
    return orderings.empty() || orderings.size() == orderingCount
               ? "all alike"
               : fmt::format("{}", fmt::join(orderings, ", "));
}

double meanOverBound(const FinishTable& table,
                     const std::function<double(const Finishes&)>& seconds) {
    double sum = 0;
    for (const auto& [name, sizes] : table) {
        sum += seconds(sizes.back()) / sizes.back().bound;
    }
    return sum / static_cast<double>(table.size());
}

void addRankings(Study& study, const FinishTable& table) {
    report::Grid ratios{.columns = {{"", 1.3}}};
    report::Grid ranks{.columns = {{"Configuration", 1},
                                   {"The paper’s best", 1.3},
                                   {"Ours", 1.3},
                                   {"Best, ms", 1, true},
                                   {"Bound, ms", 1, true},
                                   {"Agrees", 0.8}}};
    for (std::size_t ordering = 1; ordering <= orderingCount; ++ordering) {
        ratios.columns.push_back({std::to_string(ordering), 1, true});
        study.figures[fmt::format("ordering_{}", ordering)] =
            meanOverBound(table, [ordering](const Finishes& each) { return each.of(ordering); });
    }
    ratios.columns.push_back({"auto", 1, true});
    study.figures["auto"] = meanOverBound(table, &Finishes::automatic);
    for (const Configuration& kind : configurations()) {
        const Finishes& found = table.at(kind.name).back();
        std::vector<std::string>& row = ratios.rows.emplace_back(1, kind.name);
        for (const double seconds : found.each) {
            row.push_back(fmt::format("{:.2f}", seconds / found.bound));
        }
        row.push_back(fmt::format("{:.2f}", found.automatic / found.bound));
        ranks.rows.push_back(
            {kind.name, listOrderings(kind.favourites), listOrderings(found.winners()),
             fmt::format("{:.2f}", 1e3 * found.best()), fmt::format("{:.2f}", 1e3 * found.bound),
             found.agreesWith(kind) ? "Yes" : "No"});
        study.figures["rankings_agreeing"] += found.agreesWith(kind) ? 1 : 0;
    }
    std::vector<std::string> names;
    for (std::size_t index = 0; index < orderingCount; ++index) {
        names.push_back(fmt::format("{} {}", index + 1, nameOf(orderingAt(index))));
    }
    study.evidence = {
        report::Heading{"The best orderings, with 2,000 items"}, std::move(ranks),
        report::Heading{"Each ordering’s time, over the lower bound"}, std::move(ratios),
        report::Paragraph{fmt::format("The orderings are {}.", fmt::join(names, ", "))}};
}

void addArchiveClaims(Study& study, const FinishTable& table) {
    const auto ordering = [&](std::size_t number) {
        return study.figures.at(fmt::format("ordering_{}", number));
    };
    const double agreeing = study.figures.at("rankings_agreeing");
    const double spread = study.figures["spread"] = table.at("BCEI").back().spread();
    const double latency = study.figures["latency_cost"] =
        table.at("ACEI").back().best() / table.at("BCEI").back().best();
    double growth = 0;
    for (const auto& [name, sizes] : table) {
        growth += sizes.back().best() / sizes.front().best() / static_cast<double>(table.size());
    }
    study.figures["growth"] = growth;
    study.claims = {
        {"Figures 3 to 12", "Which orderings are best, in each of 16 configurations.",
         fmt::format("One of its choices is the best, or all are alike as it says, in {:.0f}.",
                     agreeing),
         agreeing > 12},
        {"Figure 3", "In BCEI the worst ordering takes almost 7 times as long as the best.",
         fmt::format("{:.2f} times. Every ordering keeps an uplink busy until its cloud is full.",
                     spread),
         spread > 3.5},
        {"Figure 8", "The storage’s latency makes it several times as slow.",
         fmt::format("ACEI takes {:.2f} times as long as BCEI. At the paper’s rates, a disk is far "
                     "quicker than an uplink.",
                     latency),
         latency > 2},
        {"Observation 1", "The time grows about linearly with the items.",
         fmt::format("Four times the items take {:.1f} times as long.", growth),
         growth > 3 && growth < 5},
        {"Observation 2", "Taking the wider link first is appreciably better.",
         fmt::format("{:.3f} times the bound, against {:.3f} for the narrower.", ordering(3),
                     ordering(2)),
         ordering(3) * 1.05 < ordering(2)},
        {"Observation 3", "Taking the larger item first is a little better.",
         fmt::format("{:.3f} times the bound, against {:.3f} for the smaller.", ordering(7),
                     ordering(6)),
         ordering(7) * tieMargin < ordering(6)},
        {"Observation 4", "Ordering by the clouds’ room is not the best.",
         fmt::format("{:.3f} and {:.3f} times the bound, against {:.3f} for auto.", ordering(4),
                     ordering(5), study.figures.at("auto")),
         study.figures.at("auto") * tieMargin < std::min(ordering(4), ordering(5))}};
}

void addGrowth(Study& study, const FinishTable& table) {
    study.evidence.emplace_back(report::Heading{"Time against the number of items"});
    for (const auto& [name, sizes] : table) {
        Chart chart{.x = {"Items"},
                    .y = {"Milliseconds"},
                    .series = {{"Auto", {}, Chart::Series::Look::Main},
                               {"The worst ordering"},
                               {"Lower bound", {}, Chart::Series::Look::Dotted}}};
        for (std::size_t size = 0; size < itemCounts.size(); ++size) {
            const auto items = static_cast<double>(itemCounts.at(size));
            chart.series[0].points.push_back({items, 1e3 * sizes.at(size).automatic});
            chart.series[1].points.push_back({items, 1e3 * std::ranges::max(sizes.at(size).each)});
            chart.series[2].points.push_back({items, 1e3 * sizes.at(size).bound});
        }
        if (name == "BCEI" || name == "ADFI") {
            study.evidence.emplace_back(report::ChartFigure{std::move(chart), name + '.'});
        }
    }
}

} // namespace

Result<Study> studyArchive(const ArchiveSettings& settings, const Progress& progress) {
    FinishTable table;
    std::size_t redrawn = 0;
    for (const Configuration& kind : configurations()) {
        CENTIPEDE_CHECK(progress.step("Scheduling", table.size(), configurations().size()));
        auto& sizes = table[kind.name];
        CENTIPEDE_CHECK(runInParallel(sizes.size(), [&](std::size_t size) -> Status {
            CENTIPEDE_TRY(sizes.at(size), measureFinishes(kind, itemCounts.at(size), settings));
            return {};
        }));
        for (const Finishes& each : sizes) {
            redrawn += each.redrawn;
        }
    }
    Study study{
        .title = "Uploading and replicating IoT data, run again",
        .assumptions = {
            fmt::format("There are 50 gateways and 30 clouds, with the paper’s rates "
                        "and sizes. Each figure is the mean of {} runs.",
                        settings.runs),
            std::string("A: storage has latency, B: none. C: links differ, D: they are alike. E: "
                        "room is limited, F: it is not. H: items are alike, I: they differ."),
            std::string("The paper gives no number of copies and no wiring. We make 3, and link "
                        "each place to two clouds, evenly."),
            fmt::format("Nor does it give the limited room. We give a cloud 1.25 to 2 "
                        "times an even share. {} draws were "
                        "made again, since some ordering found no room for a copy.",
                        redrawn),
            std::string("The bound is the busiest gateway’s bytes over both its links at once, or "
                        "else all the copies over all the clouds’ links.")}};
    addRankings(study, table);
    addArchiveClaims(study, table);
    addGrowth(study, table);
    return study;
}

} // namespace centipede::study
