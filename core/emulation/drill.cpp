#include "core/emulation/drill.hpp"

#include "core/base/parallel.hpp"
#include "core/reader/retrieval.hpp"

#include <mutex>

namespace centipede {
namespace {

/// Long enough to reach back past shards that were still on their way.
constexpr Duration checkedLength = 5s;

Result<Recovery> tryToRecover(const Fleet& fleet, const ReaderAccess& access,
                              const SiteSnapshot& now, std::size_t camera,
                              const std::stop_token& stop) {
    ReadRequest request = latestFootage(fleet, now, camera, checkedLength);
    request.purpose = ReadRequest::Purpose::Test;
    CENTIPEDE_TRY(const Clip clip, retrieveClip(access, request, stop));
    const std::optional<TimeRange>& captured = clip.report.captured;
    const std::optional<WallTime>& hit = now.cameras[camera].destroyedAt;
    // Someone who is no reader can still see that it is rebuilt and verified.
    const bool sealed = clip.report.isSealedToOthers();
    return Recovery{.camera = camera,
                    .recovered = captured || sealed,
                    .unsaved = captured && hit ? std::optional(*hit - captured->to) : std::nullopt,
                    .reason = captured ? "" : explainEmptyRead(request, clip.report).message};
}

} // namespace

ReadRequest latestFootage(const Fleet& fleet, const SiteSnapshot& site, std::size_t camera,
                          Duration length) {
    const std::optional<ChainHead>& head = site.health.cameras[camera].head;
    const WallTime end = head ? head->end : site.cameras[camera].destroyedAt.value_or(systemTime());
    ReadRequest request{.camera = fleet[camera].id,
                        .range = {.from = end - length, .to = latestTime},
                        .checkEveryHolder = false};
    for (std::size_t node = 0; node < fleet.size(); ++node) {
        if (site.cameras[node].destroyed) {
            request.avoid.insert(fleet[node].id);
        }
    }
    return request;
}

Result<std::vector<std::size_t>> strike(EmulatedSite& site, std::span<const Disc> discs,
                                        std::uint64_t seed) {
    const std::vector<bool> hit = drawDestroyed(chancesDestroyed(site.config().fleet, discs), seed);
    std::vector<std::size_t> cameras;
    for (std::size_t camera = 0; camera < hit.size(); ++camera) {
        if (hit[camera]) {
            cameras.push_back(camera);
        }
    }
    CENTIPEDE_CHECK(site.destroy(cameras));
    return cameras;
}

Result<std::vector<Recovery>> checkRecovery(const EmulatedSite& site, const Progress& progress) {
    return checkRecovery(site.config().fleet, site.snapshot(), site.access(), progress);
}

Result<std::vector<Recovery>> checkRecovery(const Fleet& fleet, const SiteSnapshot& now,
                                            const ReaderAccess& access, const Progress& progress) {
    std::vector<bool> destroyed;
    for (const EmulatedCamera& camera : now.cameras) {
        destroyed.push_back(camera.destroyed);
    }
    const std::vector<bool> doomed =
        now.health.plan ? footageLost(now.health.plan->schedule, destroyed) : destroyed;
    std::vector<std::size_t> cameras;
    for (std::size_t camera = 0; camera < destroyed.size(); ++camera) {
        if ((destroyed[camera] || doomed[camera]) && !fleet[camera].storageOnly) {
            cameras.push_back(camera);
        }
    }
    std::vector<Recovery> recoveries(cameras.size());
    std::mutex mutex;
    std::size_t done = 0;
    CENTIPEDE_CHECK(runInParallel(cameras.size(), [&](std::size_t i) -> Status {
        CENTIPEDE_TRY(recoveries[i], tryToRecover(fleet, access, now, cameras[i], progress.stop));
        const std::scoped_lock lock(mutex);
        return progress.step("Reading from the survivors", ++done, cameras.size());
    }));
    return recoveries;
}

} // namespace centipede
