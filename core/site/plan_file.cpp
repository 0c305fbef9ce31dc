#include "core/site/plan_file.hpp"

#include "core/planning/replanning.hpp"

#include <fstream>

namespace centipede {
namespace {

constexpr std::string_view planMark = R"("format": "centipede-plan")";
/// The largest fleet, with a schedule, takes about half of this.
constexpr std::size_t maxPlanBytes = 256 * mebibyte;

} // namespace

bool hasPlanMark(const Path& path) {
    std::error_code ignored;
    std::string start(200, '\0');
    if (std::filesystem::is_regular_file(path, ignored)) {
        std::ifstream(path).read(start.data(), std::ssize(start));
    }
    return start.contains(R"("centipede-plan")");
}

bool isPlanFile(const Path& path) {
    return hasPlanMark(path) || path.extension() == planFileSuffix;
}

Result<SiteConfig> readPlanFile(const Path& path) {
    auto config = readFile(path, maxPlanBytes).and_then(parseSiteConfig);
    if (!config) {
        return fail(Fault::BadInput, "{} is not a usable plan: {}", path.native(),
                    config.error().message);
    }
    // A plan from someone else must not choose which of this machine's files gets recorded.
    config->video.clear();
    return config;
}

Status writePlanFile(const Path& path, const SiteConfig& config) {
    SiteConfig portable = config;
    portable.video.clear();
    CENTIPEDE_TRY(std::string text, formatSiteConfig(portable));
    return replaceFile(path, text.insert(1, fmt::format("\n {},", planMark)));
}

Result<Plan> planOf(const SiteConfig& config, const Progress& progress) {
    return config.schedule.empty()
               ? makePlan(config.fleet, config.plan, progress)
               : replan(config.fleet, config.plan, {config.fleet, config.schedule}, progress);
}

} // namespace centipede
