// Readies a site for a scenario.

#include "core/base/text.hpp"
#include "core/emulation/camera_videos.hpp"
#include "core/stress/runner.hpp"

namespace centipede::stress {
namespace {

/// For healing and reading back, after the last step.
constexpr double secondsAfterwards = 180;
constexpr double sampleBitsPerSecond = 5e5;

Status checkRoom(const Scenario& scenario, const SiteConfig& config, const Path& folder) {
    CENTIPEDE_TRY(const Provision provision, provisionFor(config.fleet, config.plan));
    CENTIPEDE_TRY(const CameraVideo video, config.video.empty()
                                               ? CameraVideo{.bitsPerSecond = sampleBitsPerSecond}
                                               : measureVideo(config.video));
    double bits = video.bitsPerSecond * (scenario.length() + secondsAfterwards);
    for (const Step& step : scenario.steps) {
        bits += step.kind == Step::Kind::Bitrate ? step.megabits * 1e6 * step.length / 2 : 0;
    }
    // The spools and the repairs can take as much again.
    double bytes = 0;
    for (const Code code : provision.codes) {
        bytes +=
            code.n > 0 ? bits / 4 * static_cast<double>(code.n) / static_cast<double>(code.k) : 0;
    }
    std::error_code error;
    const auto free = static_cast<double>(std::filesystem::space(folder, error).available);
    if (!error && bytes > free) {
        return fail(Fault::Refused, "this test could write {}, and {} has {} free",
                    formatBytes(bytes), folder.native(), formatBytes(free));
    }
    return {};
}

void addPosts(const Scenario& scenario, SiteConfig& config) {
    constexpr double archivesApartM = 100'000;
    const LocalPlane plane(middleOf(positionsOf(config.fleet)));
    const auto add = [&](std::string_view stem, Post post, double northM) {
        config.fleet.push_back({.id = unusedId(config.fleet, stem),
                                .position = plane.toGlobe({0, northM}),
                                .storageOnly = true,
                                .holds = false,
                                .post = post});
        config.schedule.resize(config.schedule.empty() ? 0 : config.fleet.size());
    };
    for (const Step& step : scenario.steps) {
        if (step.kind == Step::Kind::Patrol) {
            add("patrol", Post::Carrier, 0);
        }
    }
    for (std::size_t archive = 1; archive <= scenario.archives; ++archive) {
        add("archive", Post::Archive, archivesApartM * static_cast<double>(archive));
    }
}

} // namespace

Result<std::unique_ptr<EmulatedSite>> openCopyFor(const Scenario& scenario, SiteConfig config,
                                                  const SiteFolder& folder,
                                                  const Progress& progress) {
    CENTIPEDE_CHECK(checkScenario(scenario));
    config = drawCameras(std::move(config), scenario.mostCameras);
    addPosts(scenario, config);
    config.keepFor = {};
    config.drills.clear();
    CENTIPEDE_CHECK(makeFolders(folder.root()));
    CENTIPEDE_CHECK(checkRoom(scenario, config, folder.root()));
    CENTIPEDE_CHECK(EmulatedSite::create(folder, config, progress));
    Policy policy{.replaceAfter = fromSeconds(scenario.replaceAfterS)};
    if (std::ranges::contains(scenario.steps, Step::Kind::Corruption, &Step::kind)) {
        policy.scrubEvery = 10s;
    }
    return EmulatedSite::open(
        folder,
        {.heals = true,
         .policy = policy,
         .sharedScenes = true,
         .paddable = std::ranges::contains(scenario.steps, Step::Kind::Bitrate, &Step::kind),
         .replicas = scenario.replicasNeeded()},
        progress);
}

Result<Scenario> harmlessPartOf(const Scenario& scenario) {
    CENTIPEDE_CHECK(checkScenario(scenario));
    Scenario part = scenario;
    std::erase_if(part.steps, [](const Step& step) { return !step.isHarmless(); });
    if (part.steps.empty()) {
        return fail(Fault::BadInput,
                    "a live site takes only readers and test data, and this scenario has neither. "
                    "Run it on an emulated copy");
    }
    for (const Step& step : part.steps) {
        const bool tooMuch =
            step.kind == Step::Kind::Readers
                ? step.readers > mostLiveReaders
                : step.megabits * 1e6 > mostTestBitsPerSecond || step.nodes > mostLiveTestNodes;
        if (tooMuch || step.end() > longestLiveS) {
            return fail(Fault::BadInput,
                        "a live site takes at most {} readers, and test data of {} to each of {} "
                        "nodes, for {} s",
                        mostLiveReaders, formatRate(mostTestBitsPerSecond), mostLiveTestNodes,
                        longestLiveS);
        }
    }
    return part;
}

} // namespace centipede::stress
