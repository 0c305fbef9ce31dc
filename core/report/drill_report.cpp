#include "core/report/drill_report.hpp"

#include "core/base/text.hpp"
#include "core/planning/safety.hpp"
#include "core/report/advice.hpp"
#include "core/report/charts.hpp"

#include <algorithm>
#include <array>
#include <ctime>

namespace centipede::report {
namespace {

constexpr std::size_t mostListed = 25;

std::string cameras(double expected) {
    return formatExpected(expected) + (expected == 1 ? " camera" : " cameras");
}

std::string place(GeoPoint at) {
    return fmt::format("{:.5f}°\u00a0{}, {:.5f}°\u00a0{}", std::abs(at.lat), at.lat < 0 ? 'S' : 'N',
                       std::abs(at.lon), at.lon < 0 ? 'W' : 'E');
}

class Writer {
public:
    Writer(const Drill& drill, bool weakest)
        : drill_(drill),
          plan_(*drill.plan),
          weakest_(weakest),
          forecast_(forecastOf(drill)),
          capacity_(capacityOf(drill.fleet, plan_.schedule, drill.request.assumed)),
          widest_(std::ranges::max(drill.discs, {}, &Disc::radiusM)),
          byChance_(std::ranges::any_of(
              drill.discs, [](const Disc& disc) { return disc.falloffM.has_value(); })) {}

    Result<Document> write(const Progress& progress) {
        const Ground ground(drill_.fleet);
        CENTIPEDE_TRY(const std::vector<Rival> rivals,
                      planRivals(drill_.fleet, drill_.request, drill_.plan, progress));
        const double falloff = widest_.falloffM.value_or(0) / std::max(widest_.radiusM, 1.0);
        CENTIPEDE_TRY(const Survival survival, survivalOf(ground, rivals, falloff, progress));
        CENTIPEDE_TRY(HeatMap heat, makeHeatMap(ground, plan_.schedule, widest_, progress));
        CENTIPEDE_TRY(Bullets advice, adviseOn(drill_, forecast_, rivals, progress));

        addSummary();
        addListWarnings();
        add(Heading{"Advice"});
        add(std::move(advice));
        addCurves(rivals, survival);
        addHeat(std::move(heat));
        addCamerasAtRisk();
        addCaseFiles();
        addReplicas();
        addCapacity();
        addSettings();
        return Document{.kind = "Footage survival report",
                        .title = drill_.site,
                        .date = dateToday(),
                        .blocks = std::move(blocks_)};
    }

private:
    void add(Block block) { blocks_.push_back(std::move(block)); }

    [[nodiscard]] std::string guarantee() const {
        const std::string fleet = fmt::format("The {} keep each other’s footage for {}. ",
                                              countOf(countRecording(drill_.fleet), "camera"),
                                              formatSpan(capacity_.daysKept() * secondsPerDay));
        return fleet + (plan_.safeRadiusM() < 1
                            ? "Destroying a single spot would already lose some of it."
                            : fmt::format("All of it survives any one attack with a radius under "
                                          "{}, wherever it strikes.",
                                          formatDistance(plan_.safeRadiusM())));
    }

    [[nodiscard]] std::string consequence() const {
        const std::string size =
            drill_.discs.size() == 1
                ? fmt::format("with a radius of {}", formatDistance(widest_.radiusM))
                : fmt::format("on {} areas with radii up to {}", drill_.discs.size(),
                              formatDistance(widest_.radiusM));
        const std::string attack = weakest_ ? "The smallest attack that loses any, shown below,"
                                            : fmt::format("The attack shown below, {},", size);
        if (forecast_.expectedDestroyed == 0) {
            return fmt::format("An attack {}, at {}, reaches no camera.", size,
                               place(widest_.centre));
        }
        const std::string harm =
            fmt::format("{} {} {}", attack, byChance_ ? "is expected to destroy" : "destroys",
                        cameras(forecast_.expectedDestroyed));
        if (forecast_.expectedLost == 0) {
            return harm +
                   ", and no footage is lost: it is all rebuilt from the cameras that remain.";
        }
        return fmt::format("{} and {} the footage of {}, which is {} of the fleet.", harm,
                           byChance_ ? "to lose" : "loses", formatExpected(forecast_.expectedLost),
                           formatChance(forecast_.expectedLost /
                                        static_cast<double>(countRecording(drill_.fleet))));
    }

    [[nodiscard]] std::string outcome() const {
        if (!drill_.outcome) {
            return {};
        }
        const auto lost = static_cast<double>(std::ranges::count(drill_.outcome->lost, true));
        return fmt::format(
            " When the drill was run{}, {} fell, and reading from the survivors {}.{}",
            std::array{" with test footage", " on an emulated network",
                       " on the live site, harming nothing"}
                .at(std::to_underlying(drill_.ground)),
            cameras(static_cast<double>(camerasDestroyed(drill_))),
            lost == 0 ? "recovered all footage" : "failed for " + cameras(lost),
            byChance_ ? " The attack weakens towards its rim, so chance decides who falls, and one "
                        "run may lose more or less than expected."
                      : "");
    }

    void addListWarnings() {
        if (!drill_.listWarnings.empty()) {
            add(Heading{"Doubts about the camera list"});
            Bullets doubts;
            for (const std::string& warning : drill_.listWarnings) {
                doubts.items.push_back({"Check:", printable(warning, 400) + '.'});
            }
            add(std::move(doubts));
        }
    }

    void addSummary() {
        const Tone loss = forecast_.expectedLost >= 0.01 ? Tone::Bad : Tone::Good;
        add(Verdict{guarantee() + ' ' + consequence() + outcome(),
                    weakest_ || forecast_.expectedDestroyed == 0 ? Tone::Plain : loss});
        const std::string expected = byChance_ ? "expected to be " : "";
        add(Figures{
            {{formatDistance(plan_.safeRadiusM()), "safe radius, wherever one attack strikes"},
             {formatSpan(capacity_.daysKept() * secondsPerDay), "of footage kept"},
             {formatExpected(forecast_.expectedDestroyed),
              fmt::format("cameras {}destroyed by this attack", expected)},
             {formatExpected(forecast_.expectedLost),
              fmt::format("cameras whose footage is {}lost", expected), loss}}});
        add(MapFigure{.fleet = drill_.fleet,
                      .discs = drill_.discs,
                      .destroyed = forecast_.destroyed,
                      .lost = forecast_.lost,
                      .caption = "The attack. A camera’s footage is kept by others, so a destroyed "
                                 "camera may keep its footage, and a standing one may lose it."});
    }

    void addCurves(std::span<const Rival> rivals, const Survival& survival) {
        add(Heading{"How much survives larger attacks"});
        Chart chart = survivalChart(rivals, survival);
        if (drill_.discs.size() == 1) {
            chart.mark = {widest_.radiusM, "This radius"};
        }
        add(ChartFigure{
            std::move(chart),
            fmt::format("The mean over single attacks centred on {} of the cameras in turn{}. "
                        "An attack that covers most of "
                        "the site takes too many of everyone’s holders, and only a "
                        "copy off the site survives it.",
                        survival.centres,
                        widest_.falloffM ? ", which weaken towards the rim as this one does"
                                         : "")});
        Grid grid{.columns = {{"Way of choosing holders", 2},
                              {"Safe radius", 1, true},
                              {"Cameras’ footage lost to this attack", 2, true}}};
        for (const Rival& rival : rivals) {
            const std::vector<double> lost = chancesLost(rival.plan->schedule, forecast_.destroyed);
            grid.rows.push_back({fmt::format("{}{}", titleOf(rival.strategy),
                                             rival.plan == drill_.plan ? " (this plan)" : ""),
                                 formatDistance(rival.plan->safeRadiusM()),
                                 formatExpected(std::ranges::fold_left(lost, 0.0, std::plus()))});
        }
        grid.rows.push_back({"Own card only", "None", formatExpected(forecast_.expectedDestroyed)});
        add(std::move(grid));
        add(Paragraph{"An attack aimed at one schedule’s weak point may spare the others, so judge "
                      "them by the safe radius and the curves. GEC takes the farthest free camera "
                      "each time; K-means takes one from each district."});
    }

    void addHeat(HeatMap heat) {
        add(Heading{"Where an attack of this size does most harm"});
        const std::size_t worst = heat.worstCell();
        const std::string size = formatDistance(widest_.radiusM);
        if (heat.lost[worst] < 0.01) {
            add(Paragraph{fmt::format("Of {} places on a grid across the site, none loses footage "
                                      "to one attack with a radius of {}{}.",
                                      formatCount(heat.lost.size()), size,
                                      widest_.radiusM < plan_.safeRadiusM()
                                          ? ", as the safe radius guarantees"
                                          : ". At this size, only an attack placed almost exactly "
                                            "on a weak point does")});
            return;
        }
        std::string caption = fmt::format(
            "The footage lost to an attack with a radius of {}, by where it is centred. The worst "
            "place is near {}, with {}.",
            size, place(heat.centreOfCell(worst)), cameras(heat.lost[worst]));
        add(MapFigure{.fleet = drill_.fleet,
                      .heat = std::make_shared<const HeatMap>(std::move(heat)),
                      .caption = std::move(caption)});
    }

    void addCamerasAtRisk() {
        add(Heading{"Cameras at risk"});
        const std::vector<std::size_t> order = camerasAtRisk(drill_.fleet, forecast_);
        if (order.empty()) {
            add(Paragraph{"This attack puts no camera’s footage at risk."});
            return;
        }
        Grid grid{.columns = {{"Camera", 3.4},
                              {"Id", 1.8},
                              {"Priority", 1.1},
                              {"Destroyed", 1.2, true},
                              {"Footage lost", 1.4, true},
                              {"Safe radius", 1.3, true}}};
        const bool drawn = byChance_ && drill_.outcome;
        if (drawn) {
            grid.columns.push_back({"Lost in the run", 1.5, true});
        }
        const auto odds = [this](double chance) {
            return byChance_ ? formatChance(chance) : std::string(chance > 0 ? "Yes" : "No");
        };
        for (const std::size_t index : std::span(order).first(std::min(order.size(), mostListed))) {
            const Camera& camera = drill_.fleet[index];
            grid.rows.push_back({printable(camera.label()),
                                 camera.label() == camera.id.text() ? "" : camera.id.text(),
                                 std::string(nameOf(camera.priority)),
                                 odds(forecast_.destroyed[index]), odds(forecast_.lost[index]),
                                 formatDistance(plan_.weakestSpots[index].radiusM)});
            if (drawn) {
                grid.rows.back().emplace_back(drill_.outcome->lost[index] ? "Yes" : "No");
            }
        }
        if (order.size() > mostListed) {
            add(Paragraph{fmt::format("These are the first {} of {}, by priority and then by risk. "
                                      "The CSV export lists them all.",
                                      mostListed, formatCount(order.size()))});
        }
        add(std::move(grid));
    }

    void addCaseFiles() {
        const drive::Census& files = drill_.caseFiles;
        if (files.empty()) {
            return;
        }
        const std::optional<double> radius = safeRadiusOf(files, drill_.fleet);
        add(Heading{"Case files"});
        add(Paragraph{describeLoss(files, expectedLost(files, forecast_.destroyed)) +
                      (radius ? fmt::format(" All survive any attack with a radius under {}.",
                                            formatDistance(*radius))
                              : " Some are out of reach as it is.")});
    }

    void addReplicas() {
        if (!drill_.replicas) {
            return;
        }
        const Placement& replicas = *drill_.replicas;
        const double chance = chancesLost({replicas}, forecast_.destroyed).front();
        add(Heading{"The catalog’s replicas"});
        add(Paragraph{fmt::format(
            "A coordinator can lead while {} of these {} stand, as they do after any attack with a "
            "radius under {}. {} The cameras go on recording either way.",
            replicas.code.k, replicas.code.n,
            formatDistance(weakestSpot(drill_.fleet, replicas).radiusM),
            chance == 0   ? "Enough survive this attack."
            : chance == 1 ? "Too few survive this attack."
                          : fmt::format("The chance that too few survive this attack is {}.",
                                        formatChance(chance)))});
        Grid grid{.columns = {{"Replica on", 3}, {"Chance of destruction", 1, true}}};
        for (const std::size_t node : replicas.holders) {
            grid.rows.push_back(
                {printable(drill_.fleet[node].label()), formatChance(forecast_.destroyed[node])});
        }
        add(std::move(grid));
    }

    void addCapacity() {
        add(Heading{"What it asks of the equipment"});
        const auto row = [this](std::string name, double NodeCapacity::* figure,
                                std::string (*format)(double)) {
            std::vector<double> values;
            for (const NodeCapacity& node : capacity_.nodes) {
                values.push_back(node.*figure);
            }
            std::ranges::sort(values);
            return std::vector{std::move(name), format(values[values.size() / 2]),
                               format(values.back())};
        };
        add(Grid{.columns = {{"For each camera", 2}, {"Median", 1, true}, {"Highest", 1, true}},
                 .rows = {row("Uplink", &NodeCapacity::uplinkBitsPerSecond, formatRate),
                          row("Downlink", &NodeCapacity::downlinkBitsPerSecond, formatRate),
                          row("Written to its card each day", &NodeCapacity::writtenBytesPerDay,
                              formatBytes)}});
        if (std::string assumed = describeAssumptions(capacity_.equipment); !assumed.empty()) {
            add(Paragraph{std::move(assumed)});
        }
    }

    void addSettings() {
        add(Heading{"Settings, to repeat this drill"});
        const PlanRequest& request = drill_.request;
        const auto [fewest, most] = std::ranges::minmax(plan_.slots);
        Grid grid{.columns = {{"", 1}, {"", 3}},
                  .rows = {{"Protection", describeCodes(plan_.schedule)},
                           {"Cameras a node may hold", fewest == most
                                                           ? fmt::format("{}", most)
                                                           : fmt::format("{} to {}", fewest, most)},
                           {"Strategy", fmt::format("{}, with seed {}", titleOf(request.strategy),
                                                    request.seed)}}};
        if (request.keepDays) {
            grid.rows.push_back({"Days to keep", fmt::format("{}", *request.keepDays)});
        }
        if (request.maxDelayMs) {
            grid.rows.push_back({"Delay limit", fmt::format("{} ms", *request.maxDelayMs)});
        }
        for (const Disc& disc : drill_.discs) {
            grid.rows.push_back(
                {"Attack",
                 fmt::format(
                     "{}, radius {:.0f} m, {}", place(disc.centre), disc.radiusM,
                     disc.falloffM
                         ? fmt::format("the chance of destruction falling to 37% at {:.0f} m",
                                       *disc.falloffM)
                         : "every camera inside destroyed")});
        }
        if (drill_.outcome) {
            grid.rows.push_back({"Seed of the drill", fmt::format("{}", drill_.seed)});
        }
        add(std::move(grid));
        add(CommandLine{commandFor(drill_)});
    }

    const Drill& drill_;
    const Plan& plan_;
    bool weakest_;
    Forecast forecast_;
    Capacity capacity_;
    Disc widest_;
    bool byChance_;
    std::vector<Block> blocks_;
};

} // namespace

Result<Document> writeUp(Drill drill, const Progress& progress) {
    const bool weakest = drill.discs.empty();
    if (weakest) {
        const Disc& spot = drill.plan->weakestSpots[drill.plan->weakest];
        drill.discs = {{spot.centre, std::floor(spot.radiusM) + 1}};
    }
    return Writer(drill, weakest).write(progress);
}

std::string describeAssumptions(const Equipment& equipment) {
    std::vector<std::string> parts;
    const auto note = [&](const Stated& stated, const std::string& what) {
        if (stated.assumedFor > 0) {
            const bool few = stated.assumedFor * 10 < stated.values.size() * 9;
            parts.push_back(
                few ? fmt::format("{} (for {})", what, countOf(stated.assumedFor, "camera"))
                    : what);
        }
    };
    note(equipment.storageBytes, "cards of " + formatBytes(equipment.storageBytes.assumed));
    note(equipment.bitsPerSecond, "video at " + formatRate(equipment.bitsPerSecond.assumed));
    note(equipment.linkBitsPerSecond,
         "links of " + formatRate(equipment.linkBitsPerSecond.assumed));
    std::string text;
    for (std::size_t i = 0; i < parts.size(); ++i) {
        const char* joint = i + 1 == parts.size() ? " and " : ", ";
        text += (i == 0 ? "Where the camera list does not say, this assumes " : joint) + parts[i];
    }
    return text.empty() ? text : text + '.';
}

std::string dateToday() {
    const std::time_t now = std::time(nullptr);
    std::tm local{};
    localtime_r(&now, &local);
    constexpr std::array months{"January",   "February", "March",    "April",
                                "May",       "June",     "July",     "August",
                                "September", "October",  "November", "December"};
    return fmt::format("{} {} {}", local.tm_mday, months.at(static_cast<std::size_t>(local.tm_mon)),
                       local.tm_year + 1900);
}

} // namespace centipede::report
