#include "core/emulation/emulated_site.hpp"

#include "core/base/text.hpp"
#include "core/emulation/site_host.hpp"
#include "core/site/plan_file.hpp"

#include <sys/resource.h>

#include <thread>

namespace centipede {
namespace {

/// Another reader's turn with a stopped site.
constexpr Duration lockPatience = 10min;

Status checkSize(const Fleet& fleet) {
    if (fleet.size() > maxEmulatedCameras) {
        return fail(Fault::BadInput, "the fleet has {} cameras; one process emulates at most {}",
                    fleet.size(), maxEmulatedCameras);
    }
    return {};
}

} // namespace

std::size_t comfortableCameras() {
    constexpr std::size_t camerasACore = 250;
    constexpr std::size_t filesACamera = 40;
    rlimit files{};
    getrlimit(RLIMIT_NOFILE, &files);
    return std::clamp<std::size_t>(
        std::min<std::size_t>(camerasACore * std::thread::hardware_concurrency(),
                              static_cast<std::size_t>(std::min<rlim_t>(
                                  files.rlim_max / filesACamera, maxEmulatedCameras))),
        20, maxEmulatedCameras);
}

SiteConfig drawCameras(SiteConfig config, std::size_t most) {
    if (config.fleet.size() <= most) {
        return config;
    }
    config.name = fmt::format("{} ({} of {})", printable(config.name, 100), most,
                              formatCount(config.fleet.size()));
    SeededRandom(config.plan.seed).shuffle(config.fleet);
    config.fleet.resize(most);
    std::ranges::sort(config.fleet, {}, &Camera::id);
    for (Camera& camera : config.fleet) {
        camera.givenHolders.clear();
    }
    config.plan = {
        .code = config.plan.code, .seed = config.plan.seed, .adaptive = config.plan.adaptive};
    config.schedule.clear();
    return config;
}

Status EmulatedSite::create(const SiteFolder& folder, const SiteConfig& config,
                            const Progress& progress) {
    CENTIPEDE_CHECK(checkSize(config.fleet));
    CENTIPEDE_TRY(Plan plan, planOf(config, progress));
    SiteConfig kept = config;
    // Emulated nodes report the little storage that they have, which would not keep those days, and
    // would get other codes.
    if (config.plan.keepDays || config.plan.adaptive || !config.schedule.empty()) {
        kept.schedule = std::move(plan.schedule);
    }
    if (!config.video.empty()) {
        CENTIPEDE_CHECK(measureVideo(config.video));
    }
    CENTIPEDE_CHECK(progress.step("Making keys and certificates", 0, 1));
    return folder.create(kept);
}

Result<std::unique_ptr<EmulatedSite>> EmulatedSite::open(const SiteFolder& folder,
                                                         const EmulationOptions& options,
                                                         const Progress& progress) {
    CENTIPEDE_CHECK(checkLinkConditions(options.links));
    CENTIPEDE_TRY(SiteConfig config, folder.loadConfig());
    CENTIPEDE_CHECK(checkSize(config.fleet));
    CENTIPEDE_TRY(Descriptor lock, folder.lock());
    auto host = std::make_unique<SiteHost>(folder, std::move(config), std::move(lock), options);
    CENTIPEDE_CHECK(host->start(progress));
    return host;
}

Result<SiteReading> openForReading(const SiteFolder& folder, const Progress& progress) {
    CENTIPEDE_TRY(SiteConfig config, folder.loadConfig());
    std::unique_ptr<EmulatedSite> hosted;
    std::optional<Endpoint> coordinator;
    CENTIPEDE_CHECK(pollUntil(lockPatience, [&]() -> Result<bool> {
        auto opened = EmulatedSite::open(folder, {.pace = std::nullopt, .links = {}}, progress);
        if (opened) {
            hosted = std::move(*opened);
            coordinator = hosted->access().coordinator;
        } else if (opened.error().fault == Fault::Unavailable) {
            coordinator = folder.announced();
            CENTIPEDE_CHECK(progress.step("Reaching the program that has the site open", 0, 1));
        } else {
            return std::unexpected(opened.error());
        }
        return coordinator.has_value();
    }));
    if (!coordinator) {
        return fail(Fault::Unavailable, "another program has kept {} busy for {} minutes",
                    folder.root().native(), lockPatience / 1min);
    }
    CENTIPEDE_TRY(ReaderAccess access, folder.readerAccess(*coordinator));
    return SiteReading{
        .config = std::move(config), .access = std::move(access), .hosted = std::move(hosted)};
}

} // namespace centipede
