#include "core/reader/reel.hpp"

#include <ranges>

namespace centipede {

void Reel::add(std::vector<Stretch> stretches) {
    for (Stretch& stretch : stretches) {
        if (clips_.empty() || !clips_.back().splice(stretch.track, stretch.packets)) {
            clips_.emplace_back(std::move(stretch.track), std::move(stretch.packets));
        }
    }
}

void Reel::dropBefore(WallTime time) {
    std::erase_if(clips_, [time](const ClipPlayer& clip) {
        return clip.frameTimes().empty() || clip.frameTimes().back() < time;
    });
    for (ClipPlayer& clip : clips_) {
        clip.dropBefore(time);
    }
}

Result<Picture> Reel::pictureAt(WallTime captured) {
    for (ClipPlayer& clip : std::views::reverse(clips_)) {
        const std::vector<WallTime>& times = clip.frameTimes();
        if (const auto at = std::ranges::lower_bound(times, captured);
            at != times.end() && *at == captured) {
            return clip.frame(static_cast<std::size_t>(at - times.begin()));
        }
    }
    return fail(Fault::NotFound, "there is no frame at that time");
}

Result<Picture> readKeyFrame(const ReaderAccess& access, ReadRequest request, WallTime time,
                             const std::stop_token& stop) {
    request.range = {time, time + 1ms};
    request.checkEveryHolder = false;
    CENTIPEDE_TRY(Clip clip, retrieveClip(access, request, stop));
    if (clip.packets.empty()) {
        return std::unexpected(explainEmptyRead(request, clip.report));
    }
    clip.packets.resize(1);
    clip.packets.front().hidden = false;
    return ClipPlayer(clip.track, std::move(clip.packets)).frame(0);
}

} // namespace centipede
