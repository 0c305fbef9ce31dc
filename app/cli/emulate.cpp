#include "app/cli/planning.hpp"

#include "core/base/text.hpp"
#include "core/emulation/camera_videos.hpp"
#include "core/emulation/emulated_site.hpp"

#include <nlohmann/json.hpp>

#include "core/base/parallel.hpp"
#include "core/report/data_files.hpp"

namespace centipede::cli {
namespace {

void applyRecordingArguments(const EmulateArguments& arguments, SiteConfig& config) {
    if (arguments.video) {
        std::error_code ignored;
        config.video = std::filesystem::absolute(*arguments.video, ignored);
    }
    if (arguments.partMs) {
        config.partLength = std::chrono::milliseconds(*arguments.partMs);
    }
    if (arguments.keepMinutes) {
        config.keepFor =
            std::chrono::ceil<std::chrono::seconds>(fromSeconds(*arguments.keepMinutes * 60));
    }
}

Status createSite(const SiteFolder& folder, const EmulateArguments& arguments, Terminal& terminal) {
    if (arguments.plan.fleet.path.empty()) {
        return fail(Fault::BadInput,
                    "{} holds no site yet. Give a camera list, or sample:town, to make one",
                    folder.root().native());
    }
    CENTIPEDE_TRY(SiteConfig config, loadFleet(arguments.plan.fleet, terminal));
    CENTIPEDE_CHECK(applyArguments(config, arguments.plan));
    config.keepFor = arguments.once ? Duration::zero() : emulationKeep;
    applyRecordingArguments(arguments, config);
    return EmulatedSite::create(folder, config, terminal.progress());
}

/// The video, the retention and the circles' links may change from run to run. The fleet and its
/// plan may not.
Status updateSite(const SiteFolder& folder, const EmulateArguments& arguments, Terminal& terminal) {
    CENTIPEDE_TRY(const SiteConfig stored, folder.loadConfig());
    CENTIPEDE_TRY(const PlanRequest request, applyArguments(stored.plan, arguments.plan));
    SiteConfig wanted = stored;
    if (!arguments.plan.fleet.path.empty()) {
        CENTIPEDE_TRY(const SiteConfig loaded, loadFleet(arguments.plan.fleet, terminal));
        wanted.fleet = loaded.fleet;
    }
    // Of the copy, only the circles and their links are used.
    SiteConfig applied = wanted;
    CENTIPEDE_CHECK(applyArguments(applied, arguments.plan));
    wanted.fleet = std::move(applied.fleet);
    wanted.circleLinks = std::move(applied.circleLinks);
    const bool samePlan =
        request.strategy == stored.plan.strategy && request.seed == stored.plan.seed &&
        request.keepDays == stored.plan.keepDays && request.maxDelayMs == stored.plan.maxDelayMs &&
        provisionFor(stored.fleet, request).value_or(Provision()) ==
            provisionFor(stored.fleet, stored.plan).value_or(Provision());
    if (wanted.fleet != stored.fleet || !samePlan) {
        return fail(Fault::BadInput,
                    "{} holds a site with a different {}. Leave that out to reopen the site, or "
                    "choose another folder",
                    folder.root().native(), samePlan ? "fleet" : "plan");
    }
    applyRecordingArguments(arguments, wanted);
    if (wanted == stored) {
        return {};
    }
    if (!wanted.video.empty()) {
        CENTIPEDE_CHECK(measureVideo(wanted.video));
    }
    CENTIPEDE_TRY(const Descriptor lock, folder.lock());
    return folder.saveConfig(wanted);
}

void describe(const EmulatedSite& site, Terminal& terminal) {
    const SiteConfig& config = site.config();
    const SiteSnapshot now = site.snapshot();
    const report::Drill planned{
        .fleet = config.fleet, .request = config.plan, .plan = now.health.plan};
    Json json = report::toJson(planned);
    std::size_t destroyed = 0;
    for (std::size_t i = 0; i < config.fleet.size(); ++i) {
        json["cameras"][i]["store"] = site.folder().store(config.fleet, i).native();
        json["cameras"][i]["destroyed"] = now.cameras[i].destroyed;
        destroyed += now.cameras[i].destroyed ? 1U : 0U;
    }
    json["site"] = site.folder().root().native();
    json["catalog"] = site.folder().catalog().native();
    std::string text = summarisePlan(planned);
    if (destroyed > 0) {
        text += fmt::format("Destroyed, and not started: {}.\n", countOf(destroyed, "camera"));
    }
    terminal.result(json, text + fmt::format("The site is in {}\n", site.folder().root().native()));
}

} // namespace

Result<Exit> emulate(const EmulateArguments& arguments, Terminal& terminal) {
    const SiteFolder folder(arguments.site);
    const EmulationOptions options{
        .pace = arguments.once ? Pace::Once : Pace::RealTime,
        .links = {.delay = std::chrono::milliseconds(arguments.linkDelayMs),
                  .bitsPerSecond = arguments.linkMegabits * 1e6,
                  .availability = {.share = arguments.linkAvailability}},
        // Only a site that heals has relays.
        .heals = arguments.linkAvailability < 1};
    CENTIPEDE_CHECK(checkLinkConditions(options.links));
    CENTIPEDE_CHECK(folder.holdsSite() ? updateSite(folder, arguments, terminal)
                                       : createSite(folder, arguments, terminal));
    CENTIPEDE_TRY(const auto site, EmulatedSite::open(folder, options, terminal.progress()));

    if (!arguments.once) {
        describe(*site, terminal);
        terminal.note("Recording. Ctrl-C stops it, and the site keeps its footage.");
        waitForStop(terminal.stop(),
                    arguments.seconds.transform(fromSeconds).value_or(longestKeep));
        CENTIPEDE_CHECK(site->close());
        return Exit::Done;
    }
    const Result<Delivery> delivery = site->waitUntilStored(terminal.progress());
    CENTIPEDE_CHECK(site->close());
    CENTIPEDE_CHECK(Result<Delivery>(delivery));
    describe(*site, terminal);
    if (delivery->incompleteParts > 0) {
        terminal.warn(fmt::format("{} did not reach every holder",
                                  countOf(delivery->incompleteParts, "part")));
        return Exit::Findings;
    }
    return Exit::Done;
}

} // namespace centipede::cli
