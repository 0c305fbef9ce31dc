#include "app/cli/planning.hpp"

#include "core/base/text.hpp"
#include "core/planning/circles.hpp"
#include "core/report/data_files.hpp"
#include "core/report/drill_report.hpp"
#include "core/samples/samples.hpp"
#include "core/site/plan_file.hpp"

#include <nlohmann/json.hpp>

namespace centipede::cli {
namespace {

Status checkOutputs(const PlanArguments& arguments) {
    const auto isSame = [](const Path& a, const Path& b) {
        std::error_code ignored;
        return !b.empty() && (std::filesystem::equivalent(a, b, ignored) ||
                              std::filesystem::absolute(a, ignored).lexically_normal() ==
                                  std::filesystem::absolute(b, ignored).lexically_normal());
    };
    const SiteFolder site(arguments.fleet.path);
    for (const std::string& file : arguments.reports) {
        CENTIPEDE_CHECK(report::formatOfFile(file));
        CENTIPEDE_CHECK(pathExists(site.keys()) ? site.checkNotOwnFile(file) : Status());
        if (isSame(file, arguments.fleet.path) || isSame(file, arguments.from) ||
            isSame(file, arguments.baseMap) || isSame(file, arguments.save)) {
            return fail(Fault::BadInput, "the report would replace {}, which it is made from",
                        file);
        }
    }
    if (pathExists(arguments.save) && !hasPlanMark(arguments.save)) {
        return fail(Fault::BadInput, "{} exists and is not a plan. Save to a name such as site{}",
                    arguments.save, planFileSuffix);
    }
    return {};
}

/// Saving over a plan keeps its drills, and is refused where it is another fleet's.
Status inheritFromTarget(SiteConfig& config, const std::string& target) {
    if (!pathExists(target)) {
        return {};
    }
    CENTIPEDE_TRY(const SiteConfig old, readPlanFile(target));
    const std::map<CameraId, std::size_t> known = indexById(config.fleet);
    const bool related = std::ranges::any_of(old.fleet, [&](const Camera& camera) {
        const auto found = known.find(camera.id);
        return found != known.end() &&
               distanceM(camera.position, config.fleet[found->second].position) < 1000;
    });
    if (!related) {
        return fail(Fault::BadInput,
                    "{} is the plan of other cameras. Save to another name, or delete it first",
                    target);
    }
    for (const SavedDrill& drill : old.drills) {
        if (!std::ranges::contains(config.drills, drill.name, &SavedDrill::name)) {
            CENTIPEDE_CHECK(saveDrill(config, drill));
        }
    }
    return {};
}

/// As they would be typed, with files by their names alone, since a report travels.
std::vector<std::string> repeatArguments(const PlanArguments& arguments,
                                         const PlanRequest& request) {
    const FleetArguments& fleet = arguments.fleet;
    const Path path = fleet.path;
    std::vector<std::string> words{(path.has_filename() ? path : path.parent_path()).filename()};
    for (const Field field : allFields) {
        if (const auto& column = fleet.columns.at(std::to_underlying(field))) {
            words.insert(words.end(), {fmt::format("--{}-column", nameOf(field)), *column});
        }
    }
    for (const auto& [option, value] :
         {std::pair{"--epsg", fleet.epsg ? std::to_string(*fleet.epsg) : ""},
          {"--encoding", fleet.encoding},
          {"--circles", arguments.circles ? std::to_string(*arguments.circles) : ""},
          {"--from", Path(arguments.from).filename()}}) {
        if (!value.empty()) {
            words.insert(words.end(), {option, value});
        }
    }
    std::ranges::copy(report::argumentsFor(request), std::back_inserter(words));
    return words;
}

std::string summariseCapacity(const report::Drill& planned) {
    const Capacity capacity =
        capacityOf(planned.fleet, planned.plan->schedule, planned.request.assumed);
    const std::string assumed = report::describeAssumptions(capacity.equipment);
    return fmt::format("It keeps {} of footage. A node sends up to {}, receives up to {}, and "
                       "writes up to {} a day.\n{}{}",
                       formatSpan(capacity.daysKept() * secondsPerDay),
                       formatRate(capacity.most(&NodeCapacity::uplinkBitsPerSecond)),
                       formatRate(capacity.most(&NodeCapacity::downlinkBitsPerSecond)),
                       formatBytes(capacity.most(&NodeCapacity::writtenBytesPerDay)), assumed,
                       assumed.empty() ? "" : "\n");
}

} // namespace

Result<PlanRequest> applyArguments(PlanRequest request, const PlanArguments& arguments) {
    if (arguments.code) {
        CENTIPEDE_CHECK(setCode(request, *arguments.code));
    }
    if (arguments.strategy) {
        CENTIPEDE_TRY(request.strategy, parseStrategy(*arguments.strategy));
    }
    request.slots = arguments.slots ? arguments.slots : request.slots;
    request.seed = arguments.seed.value_or(request.seed);
    const auto overlay = [](std::optional<double>& value, std::optional<double> typed,
                            double unit) { value = typed ? *typed * unit : value; };
    overlay(request.keepDays, arguments.days, 1);
    overlay(request.maxDelayMs, arguments.maxDelayMs, 1);
    overlay(request.assumed.storageBytes, arguments.assumedGigabytes, 1e9);
    overlay(request.assumed.bitsPerSecond, arguments.assumedMegabits, 1e6);
    overlay(request.assumed.linkBitsPerSecond, arguments.assumedLinkMegabits, 1e6);
    return request;
}

Status applyArguments(SiteConfig& config, const PlanArguments& arguments) {
    CENTIPEDE_TRY(const PlanRequest request, applyArguments(config.plan, arguments));
    if (std::exchange(config.plan, request) != request) {
        config.schedule.clear();
    }
    const std::vector<std::string> before = circlesOf(config.fleet);
    CENTIPEDE_CHECK(arguments.circles ? assumeCircles(config.fleet, *arguments.circles) : Status());
    if (circlesOf(config.fleet) != before) {
        config.schedule.clear();
    }
    for (const std::string& text : arguments.circleLinks) {
        CENTIPEDE_CHECK(addCircleLinks(config, text));
    }
    return {};
}

Result<PlanningJob> PlanningJob::prepare(const PlanArguments& arguments, Terminal& terminal) {
    CENTIPEDE_CHECK(checkOutputs(arguments));
    PlanningJob job(arguments, terminal);
    const std::size_t warnedBefore = terminal.warnings().size();
    CENTIPEDE_TRY(job.config, loadFleet(arguments.fleet, terminal));
    job.listWarnings_.assign(terminal.warnings().begin() +
                                 static_cast<std::ptrdiff_t>(warnedBefore),
                             terminal.warnings().end());
    if (!arguments.from.empty()) {
        CENTIPEDE_TRY(SiteConfig earlier, readPlanFile(arguments.from));
        CENTIPEDE_TRY(Plan plan, planOf(earlier, terminal.progress()));
        job.config.plan = earlier.plan;
        job.config.drills = job.config.drills.empty() ? earlier.drills : job.config.drills;
        job.earlier_ = {std::move(earlier.fleet), std::move(plan.schedule)};
    }
    const PlanRequest before = job.config.plan;
    CENTIPEDE_CHECK(applyArguments(job.config, arguments));
    job.afresh_ = !job.earlier_ || job.config.plan != before;
    CENTIPEDE_CHECK(inheritFromTarget(job.config, arguments.save));
    if (!arguments.baseMap.empty()) {
        CENTIPEDE_TRY(job.backdrop_, report::loadBackdrop(arguments.baseMap));
    } else {
        job.backdrop_ = report::backdropOfSample(job.config.sample);
    }
    return job;
}

Status PlanningJob::plan() {
    CENTIPEDE_TRY(Plan made,
                  afresh_ ? planOf(config, terminal_.progress())
                          : replan(config.fleet, config.plan, *earlier_, terminal_.progress()));
    config.schedule = made.schedule;
    drill = {.site = printable(config.name),
             .fleet = config.fleet,
             .request = config.plan,
             .plan = std::make_shared<const Plan>(std::move(made)),
             .planArguments = repeatArguments(arguments_, config.plan),
             .listWarnings = listWarnings_};
    const Capacity capacity = capacityOf(config.fleet, config.schedule, config.plan.assumed);
    if (const std::size_t overloaded = capacity.overloadedLinks(); overloaded > 0) {
        terminal_.warn(fmt::format(
            "at {} the traffic is more than the link can carry; {} is the worst",
            countOf(overloaded, "camera"), quote(config.fleet[capacity.busiest].id.text())));
    }
    return {};
}

Status PlanningJob::writeFiles() const {
    CENTIPEDE_CHECK(arguments_.save.empty() ? Status() : writePlanFile(arguments_.save, config));
    const std::vector<Path> files(arguments_.reports.begin(), arguments_.reports.end());
    return report::writeReports(files, drill, backdrop_, terminal_.progress());
}

Json PlanningJob::toJson() const {
    Json json = report::toJson(drill);
    if (earlier_) {
        const Movement movement = movementSince(*earlier_, config.fleet, config.schedule);
        json["moved_shards"] = movement.moved;
        json["kept_shards"] = movement.shards - movement.moved;
    }
    if (!arguments_.reports.empty()) {
        json["reports"] = arguments_.reports;
    }
    return json;
}

std::string PlanningJob::summary() const {
    std::string text = summarisePlan(drill) + summariseCapacity(drill);
    if (earlier_) {
        const Movement movement = movementSince(*earlier_, config.fleet, config.schedule);
        text += fmt::format("Of the {} of the cameras that stay, {} change holder.\n",
                            countOf(movement.shards, "shard"), formatCount(movement.moved));
    }
    for (const std::string& file : arguments_.reports) {
        text += fmt::format("Wrote {}\n", printable(file, 1000));
    }
    return text + (arguments_.save.empty()
                       ? ""
                       : fmt::format("Saved {}\n", printable(arguments_.save, 1000)));
}

std::string summarisePlan(const report::Drill& planned) {
    const Plan& plan = *planned.plan;
    const Disc& attack = plan.weakestSpots[plan.weakest];
    return fmt::format("{}, with the {} schedule. {}\n"
                       "{}\n"
                       "The weakest is camera {}, against an attack at {:.5f}, {:.5f}.\n"
                       "No schedule within these slots could exceed {}.\n",
                       countOf(countRecording(planned.fleet), "camera"),
                       nameOf(planned.request.strategy), report::describeCodes(plan.schedule),
                       attack.radiusM < 1
                           ? "One spot holds more of some camera's shards than it can spare."
                           : fmt::format("All footage survives any attack with a radius under {}.",
                                         formatDistance(attack.radiusM)),
                       quote(planned.fleet[plan.weakest].id.text()), attack.centre.lat,
                       attack.centre.lon, formatDistance(plan.boundM));
}

} // namespace centipede::cli
