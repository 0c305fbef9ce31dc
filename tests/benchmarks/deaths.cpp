// How much footage goes with a camera that is destroyed without warning.

#include "core/emulation/drill.hpp"
#include "tests/benchmarks/benchmarks.hpp"
#include "tests/benchmarks/gauges.hpp"
#include "tests/support/made_up.hpp"

#include <ranges>
#include <thread>

namespace centipede::test {
namespace {

constexpr std::size_t deathsOnASite = 40;
constexpr Duration linkDelay = 50ms;

/// Twelve nodes that only store hold everything, so every camera can die in turn.
SiteConfig doomedSite(const Path& video, Duration partLength) {
    constexpr Code code{.n = 12, .k = 8};
    SiteConfig config{.fleet = scatteredFleet(deathsOnASite + code.n),
                      .plan = {.code = code, .slots = deathsOnASite, .strategy = Strategy::Given},
                      .partLength = partLength,
                      .video = video};
    for (Camera& holder : std::span(config.fleet).last(code.n)) {
        holder.storageOnly = true;
        for (Camera& camera : std::span(config.fleet).first(deathsOnASite)) {
            camera.givenHolders.push_back(holder.id);
        }
    }
    return config;
}

void destroyInTurn(const SiteConfig& config, SeededRandom& random, std::vector<double>& losses) {
    const Scratch scratch;
    const SiteFolder folder(scratch / "site");
    must(EmulatedSite::create(folder, config));
    const auto site = must(EmulatedSite::open(folder, {.links = {.delay = linkDelay}}));
    await(
        [&] {
            return std::ranges::all_of(
                site->snapshot().health.cameras | std::views::take(deathsOnASite),
                [](const CameraHealth& camera) {
                    return camera.head && camera.head->end - camera.head->runStart > 2s;
                });
        },
        "the cameras to record");
    for (std::size_t camera = 0; camera < deathsOnASite; ++camera) {
        std::this_thread::sleep_for(config.partLength * random.unit());
        must(site->destroy({camera}));
    }
    for (const Recovery& recovery : must(checkRecovery(*site))) {
        require(recovery.unsaved.has_value(), "footage was lost: " + recovery.reason);
        losses.push_back(toSeconds(recovery.unsaved.value()));
    }
}

} // namespace

Rows measureDeaths() {
    const Scratch scratch;
    const Path video = makeCameraVideo(scratch / "video.mp4", 2e6, 60);
    Rows rows;
    for (const auto& [partLength, worst] : {std::pair{500ms, 0.75}, {200ms, 0.35}}) {
        SeededRandom random(1);
        std::vector<double> losses;
        while (losses.size() < 200) {
            destroyInTurn(doomedSite(video, partLength), random, losses);
        }
        rows.push_back(
            {fmt::format("Footage lost in {} deaths, with parts of {} ms", losses.size(),
                         partLength.count()),
             fmt::format("At worst {:.2f} s; median {:.2f} s", quantile(losses, 1), median(losses)),
             fmt::format("A part and the link: {:.2f} s", toSeconds(partLength + linkDelay)),
             fmt::format("{} s", worst), quantile(losses, 1) <= worst});
    }
    return rows;
}

} // namespace centipede::test
