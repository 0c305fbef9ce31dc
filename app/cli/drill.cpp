#include "app/cli/planning.hpp"

#include "core/base/text.hpp"

#include <nlohmann/json.hpp>

#include <numeric>

namespace centipede::cli {
namespace {

Result<std::vector<Disc>> readDiscs(const DrillArguments& arguments) {
    const std::size_t count = arguments.at.size();
    const auto fits = [count](const std::vector<double>& values) {
        return values.size() == count || values.size() == 1;
    };
    if (count > maxDiscs || !fits(arguments.radius) ||
        (!arguments.falloff.empty() && !fits(arguments.falloff))) {
        return fail(
            Fault::BadInput,
            "give --at up to {} times, and --radius and --falloff once for each or once for all",
            maxDiscs);
    }
    std::vector<Disc> discs;
    for (std::size_t i = 0; i < count; ++i) {
        const std::string_view text = arguments.at[i];
        const std::size_t comma = std::min(text.find(','), text.size());
        const auto lat = parseNumber(trim(text.substr(0, comma)));
        const auto lon = parseNumber(trim(text.substr(std::min(comma + 1, text.size()))));
        if (!lat || !lon || !GeoPoint{*lat, *lon}.isValid()) {
            return fail(Fault::BadInput, "--at {} is not LAT,LON in degrees, such as 41.88,-87.63",
                        quote(text));
        }
        Disc& disc =
            discs.emplace_back(GeoPoint{*lat, *lon}, arguments.radius[i % arguments.radius.size()]);
        if (!arguments.falloff.empty()) {
            disc.falloffM = arguments.falloff[i % arguments.falloff.size()];
        }
    }
    return discs;
}

std::string listAtRisk(const Fleet& fleet, const std::vector<double>& destroyed,
                       const std::vector<double>& lost) {
    std::vector<std::size_t> order(fleet.size());
    std::ranges::iota(order, 0U);
    std::erase_if(order, [&](std::size_t camera) { return lost[camera] == 0; });
    std::ranges::stable_sort(order, std::greater(),
                             [&](std::size_t camera) { return lost[camera]; });
    std::string text = order.empty() ? "" : "Footage lost  Destroyed  Camera\n";
    for (const std::size_t camera : order) {
        text += fmt::format("{:>12}  {:>9}  {}\n", formatChance(lost[camera]),
                            formatChance(destroyed[camera]), fleet[camera].id.text());
    }
    return text;
}

} // namespace

Result<Exit> drill(const DrillArguments& arguments, Terminal& terminal) {
    CENTIPEDE_TRY(const std::vector<Disc> discs, readDiscs(arguments));
    CENTIPEDE_TRY(const SiteConfig config, loadFleet(arguments.plan.fleet, terminal));
    CENTIPEDE_TRY(const PlanRequest request, applyArguments(config.plan, arguments.plan));
    CENTIPEDE_TRY(const Plan made, makePlan(config.fleet, request, terminal.progress()));
    const std::vector<double> destroyed = chancesDestroyed(config.fleet, discs);
    const std::vector<double> lost = chancesLost(made.schedule, destroyed);

    Json json = planToJson(config.fleet, request, made);
    for (std::size_t camera = 0; camera < config.fleet.size(); ++camera) {
        json["cameras"][camera]["p_destroyed"] = destroyed[camera];
        json["cameras"][camera]["p_lost"] = lost[camera];
    }
    const double expectedDestroyed = std::accumulate(destroyed.begin(), destroyed.end(), 0.0);
    const double expectedLost = std::accumulate(lost.begin(), lost.end(), 0.0);
    json["expected_destroyed"] = expectedDestroyed;
    json["expected_lost"] = expectedLost;
    if (expectedDestroyed == 0) {
        terminal.warn("no camera is inside the attack. --at takes the latitude first");
    }
    terminal.result(json, listAtRisk(config.fleet, destroyed, lost) +
                              summarisePlan(config.fleet, request, made) +
                              fmt::format("This attack is expected to destroy {:.4g} of the "
                                          "cameras, and to lose the footage of {:.4g}.\n",
                                          expectedDestroyed, expectedLost));
    return Exit::Done;
}

} // namespace centipede::cli
