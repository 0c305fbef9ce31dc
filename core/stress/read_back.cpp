#include "core/stress/read_back.hpp"

#include "core/stress/load.hpp"

namespace centipede::stress {
namespace {

constexpr Duration lastMoments = 2s;

} // namespace

Status readBack(const ReaderAccess& access, const std::vector<std::size_t>& cameras, TimeRange time,
                const std::map<std::size_t, WallTime>& hit, WallTime began, Outcome& outcome,
                const Progress& progress) {
    for (std::size_t done = 0; const std::size_t camera : cameras) {
        CENTIPEDE_CHECK(progress.step("Reading all the footage back", done++, cameras.size()));
        NullSink sink;
        const auto destroyed = hit.find(camera);
        const bool stands = destroyed == hit.end();
        CENTIPEDE_TRY(const ReadReport report,
                      readFootage(access,
                                  {.camera = outcome.fleet[camera].id,
                                   .range = {time.from, stands ? time.to : latestTime},
                                   .checkEveryHolder = false,
                                   .purpose = ReadRequest::Purpose::Test},
                                  sink, progress.stop));
        double& lost = outcome.lostS[camera];
        for (const Gap& gap : report.gaps) {
            // What was on its way at the hit has a measure of its own.
            const WallTime end =
                stands ? gap.time.to : std::min(gap.time.to, destroyed->second - lastMoments);
            if (gap.kind != Gap::Kind::NotRecorded && !gap.isSealedToOthers() &&
                end > gap.time.from) {
                lost += toSeconds(end - gap.time.from);
            }
        }
        if (!stands) {
            const WallTime last = report.captured ? report.captured->to : time.from;
            outcome.casualties.push_back({.camera = camera,
                                          .at = toSeconds(destroyed->second - began),
                                          .lostS = toSeconds(destroyed->second - last)});
        }
    }
    std::ranges::stable_sort(outcome.casualties, {}, &Casualty::at);
    return {};
}

Status readBackLocked(const ReaderAccess& access, const Locked& locked,
                      const std::map<std::size_t, WallTime>& hit, Outcome& outcome,
                      const Progress& progress) {
    Duration lost{};
    for (std::size_t done = 0; const std::size_t camera : locked.cameras) {
        CENTIPEDE_CHECK(
            progress.step("Reading the locked footage back", done++, locked.cameras.size()));
        const TimeRange time{locked.time.from,
                             hit.contains(camera)
                                 ? std::min(locked.time.to, hit.at(camera) - lastMoments)
                                 : locked.time.to};
        if (time.length() <= Duration::zero()) {
            continue;
        }
        NullSink sink;
        CENTIPEDE_TRY(const ReadReport report, readFootage(access,
                                                           {.camera = outcome.fleet[camera].id,
                                                            .range = time,
                                                            .checkEveryHolder = false},
                                                           sink, progress.stop));
        Duration gaps{};
        for (const Gap& gap : report.gaps) {
            gaps += std::max(std::min(gap.time.to, time.to) - std::max(gap.time.from, time.from),
                             Duration());
        }
        lost += report.frames > 0 ? gaps : time.length();
    }
    outcome.lockedLostS = outcome.lockedLostS.value_or(0) + toSeconds(lost);
    return {};
}

} // namespace centipede::stress
