#include "app/cli/planning.hpp"

#include "core/base/text.hpp"

#include <nlohmann/json.hpp>

namespace centipede::cli {
namespace {

Json toJson(const Disc& disc) {
    return {{"lat", disc.centre.lat}, {"lon", disc.centre.lon}, {"radius_m", disc.radiusM}};
}

std::string listSchedule(const Fleet& fleet, const Plan& plan) {
    std::size_t width = 6;
    for (const Camera& camera : fleet) {
        width = std::max(width, std::min<std::size_t>(camera.id.text().size(), 24));
    }
    std::string text = fmt::format("{:{}}  Safe radius  Holders\n", "Camera", width);
    for (std::size_t i = 0; i < fleet.size(); ++i) {
        text += fmt::format("{:{}}  {:>11} ", fleet[i].id.text(), width,
                            formatDistance(plan.weakestSpots[i].radiusM));
        for (const std::size_t holder : plan.schedule[i].holders) {
            text += ' ' + fleet[holder].id.text();
        }
        text += '\n';
    }
    return text;
}

} // namespace

Result<PlanRequest> applyArguments(PlanRequest request, const PlanArguments& arguments) {
    if (arguments.code) {
        CENTIPEDE_TRY(request.code, parseCode(*arguments.code));
    }
    if (arguments.strategy) {
        CENTIPEDE_TRY(request.strategy, parseStrategy(*arguments.strategy));
    }
    request.slots = arguments.slots ? arguments.slots : request.slots;
    request.seed = arguments.seed.value_or(request.seed);
    return request;
}

Json planToJson(const Fleet& fleet, const PlanRequest& request, const Plan& plan) {
    Json cameras = Json::array();
    for (std::size_t i = 0; i < fleet.size(); ++i) {
        Json holders = Json::array();
        for (const std::size_t holder : plan.schedule[i].holders) {
            holders.push_back(fleet[holder].id.text());
        }
        cameras.push_back({{"id", fleet[i].id.text()},
                           {"name", fleet[i].name},
                           {"lat", fleet[i].position.lat},
                           {"lon", fleet[i].position.lon},
                           {"n", plan.schedule[i].code.n},
                           {"k", plan.schedule[i].code.k},
                           {"slots", plan.slots[i]},
                           {"holders", std::move(holders)},
                           {"safe_radius_m", plan.weakestSpots[i].radiusM}});
    }
    return {{"safe_radius_m", plan.safeRadiusM()},
            {"bound_m", plan.boundM},
            {"strategy", nameOf(request.strategy)},
            {"seed", request.seed},
            {"weakest_camera", fleet[plan.weakest].id.text()},
            {"weakest_attack", toJson(plan.weakestSpots[plan.weakest])},
            {"cameras", std::move(cameras)}};
}

std::string summarisePlan(const Fleet& fleet, const PlanRequest& request, const Plan& plan) {
    const Code code = plan.schedule[plan.weakest].code;
    const Disc& attack = plan.weakestSpots[plan.weakest];
    return fmt::format("{}, planned by {}. Each has {}, of which {} may be lost.\n"
                       "{}\n"
                       "The weakest is camera {}, against an attack at {:.5f}, {:.5f}.\n"
                       "No schedule within these slots could exceed {}.\n",
                       countOf(fleet.size(), "camera"), nameOf(request.strategy),
                       countOf(code.n, "holder"), code.spare(),
                       attack.radiusM < 1
                           ? "One spot holds more of some camera's shards than it can spare."
                           : fmt::format("All footage survives any attack with a radius under {}.",
                                         formatDistance(attack.radiusM)),
                       quote(fleet[plan.weakest].id.text()), attack.centre.lat, attack.centre.lon,
                       formatDistance(plan.boundM));
}

Result<Exit> plan(const PlanArguments& arguments, Terminal& terminal) {
    CENTIPEDE_TRY(const SiteConfig config, loadFleet(arguments.fleet, terminal));
    CENTIPEDE_TRY(const PlanRequest request, applyArguments(config.plan, arguments));
    CENTIPEDE_TRY(const Plan made, makePlan(config.fleet, request, terminal.progress()));
    terminal.result(planToJson(config.fleet, request, made),
                    listSchedule(config.fleet, made) + '\n' +
                        summarisePlan(config.fleet, request, made));
    return Exit::Done;
}

} // namespace centipede::cli
