#include "app/cli/planning.hpp"

#include "core/analysis/code_trade.hpp"
#include "core/analysis/storage_node.hpp"
#include "core/analysis/trade.hpp"
#include "core/base/text.hpp"

#include <nlohmann/json.hpp>

namespace centipede::cli {
namespace {

std::string listSchedule(const Fleet& fleet, const Plan& plan) {
    std::size_t width = 6;
    for (const Camera& camera : fleet) {
        width = std::max(width, std::min<std::size_t>(camera.id.text().size(), 24));
    }
    const bool spaced = std::ranges::any_of(
        fleet, [](const Camera& camera) { return camera.id.text().contains(' '); });
    std::string text = fmt::format("{:{}}  Safe radius  Holders\n", "Camera", width);
    for (std::size_t i = 0; i < fleet.size(); ++i) {
        text += fmt::format("{:{}}  {:>11}", fleet[i].id.text(), width,
                            fleet[i].storageOnly ? "stores only"
                                                 : formatDistance(plan.weakestSpots[i].radiusM));
        const char* joint = "  ";
        for (const std::size_t holder : plan.schedule[i].holders) {
            text += std::exchange(joint, spaced ? " | " : " ") + fleet[holder].id.text();
        }
        text += '\n';
    }
    return text;
}

Status addTrade(const SiteConfig& config, Terminal& terminal, Json& json, std::string& text) {
    CENTIPEDE_TRY(const std::vector<TradePoint> points,
                  tradeDaysForRadius(config.fleet, config.plan, terminal.progress()));
    json["trade"] = Json::array();
    text += "\n  --days  Safe radius       Bound\n";
    for (const TradePoint& point : points) {
        json["trade"].push_back({{"days", *point.request.keepDays},
                                 {"days_kept", point.daysKept},
                                 {"safe_radius_m", point.plan->safeRadiusM()},
                                 {"bound_m", point.plan->boundM}});
        text += fmt::format("{:>8}  {:>11}  {:>10}\n", *point.request.keepDays,
                            formatDistance(point.plan->safeRadiusM()),
                            formatDistance(point.plan->boundM));
    }
    return {};
}

Status addCodes(const SiteConfig& config, std::shared_ptr<const Plan> now, Terminal& terminal,
                Json& json, std::string& text) {
    CENTIPEDE_TRY(const std::vector<CodePoint> points,
                  compareCodes(config.fleet, config.plan, std::move(now), terminal.progress()));
    text += "\n--code      Safe radius  Storage  Repair traffic  Across circles  A day's repair\n";
    for (const CodePoint& point : points) {
        const std::string named = codeText(point.request);
        const std::string code = named.empty() ? formatCode(point.plan->code()) : named;
        json["codes"].push_back({{"code", code},
                                 {"safe_radius_m", point.plan->safeRadiusM()},
                                 {"storage", point.storage},
                                 {"repair_traffic", point.repair.read},
                                 {"repair_traffic_crossing", point.repair.crossed},
                                 {"repair_s", point.repairSeconds}});
        text +=
            fmt::format("{:10}  {:>11}  {:>6.2f}x  {:>13.1f}x  {:>13.1f}x  {:>14}\n", code,
                        formatDistance(point.plan->safeRadiusM()), point.storage, point.repair.read,
                        point.repair.crossed, formatSpan(point.repairSeconds));
    }
    return {};
}

Status addSuggestion(const SiteConfig& config, const Plan& now, Terminal& terminal, Json& json,
                     std::string& text) {
    CENTIPEDE_TRY(const NodeSuggestion found,
                  suggestStorageNode(config.fleet, config.plan, terminal.progress()));
    if (!found.improvesOn(now)) {
        json["suggested_node"] = nullptr;
        text += "\nOne more node at the site's edge would not raise the safe radius.\n";
        return {};
    }
    const Camera& node = found.site.node;
    const std::string& beside = config.fleet[found.site.beside].id.text();
    json["suggested_node"] = {{"lat", node.position.lat},
                              {"lon", node.position.lon},
                              {"beside", beside},
                              {"storage_bytes", *node.storageBytes},
                              {"safe_radius_m", found.plan.safeRadiusM()},
                              {"bound_m", found.plan.boundM}};
    text += fmt::format("\nOne more node, of {}, helps most at {:.5f}, {:.5f}, beside {}.\n"
                        "With it the safe radius is {}.\n",
                        formatBytes(*node.storageBytes), node.position.lat, node.position.lon,
                        quote(beside), formatDistance(found.plan.safeRadiusM()));
    return {};
}

} // namespace

Result<Exit> plan(const PlanArguments& arguments, Terminal& terminal) {
    CENTIPEDE_TRY(PlanningJob job, PlanningJob::prepare(arguments, terminal));
    CENTIPEDE_CHECK(job.plan());
    Json json = job.toJson();
    std::string text = listSchedule(job.config.fleet, *job.drill.plan) + '\n' + job.summary();
    CENTIPEDE_CHECK(job.writeFiles());
    CENTIPEDE_CHECK(arguments.trade ? addTrade(job.config, terminal, json, text) : Status());
    CENTIPEDE_CHECK(arguments.codes ? addCodes(job.config, job.drill.plan, terminal, json, text)
                                    : Status());
    CENTIPEDE_CHECK(arguments.suggestNode
                        ? addSuggestion(job.config, *job.drill.plan, terminal, json, text)
                        : Status());
    terminal.result(json, text);
    return Exit::Done;
}

} // namespace centipede::cli
