#include "core/emulation/camera_videos.hpp"

#include "core/base/parallel.hpp"
#include "core/media/video_file.hpp"
#include "core/samples/street_scene.hpp"

#include <mutex>

namespace centipede {

Result<CameraVideo> measureVideo(const Path& file) {
    CENTIPEDE_TRY(VideoFile video, VideoFile::open(file));
    // The first minutes are enough, and do not depend on what the container claims.
    double bytes = 0;
    Duration length{};
    bool hasKeyFrame = false;
    while (length < 3min && bytes < 256e6) {
        CENTIPEDE_TRY(const std::optional<Packet> packet, video.next());
        if (!packet) {
            break;
        }
        bytes += static_cast<double>(packet->data.size());
        hasKeyFrame = hasKeyFrame || packet->isKeyFrame();
        length += packet->isVideo() ? toDuration(packet->ticks, video.tracks().front()) : 0us;
    }
    if (!hasKeyFrame) {
        return fail(Fault::BadInput, "{} has no key frame near its start, so it cannot be played",
                    file.native());
    }
    return CameraVideo{.file = file,
                       .bitsPerSecond = bytes * 8 / toSeconds(std::max<Duration>(length, 100ms))};
}

Result<std::vector<CameraVideo>> prepareVideos(const SiteFolder& folder, const SiteConfig& config,
                                               bool shared, const Progress& progress) {
    constexpr std::size_t mostOwnScenes = 100;
    constexpr std::size_t sharedScenes = 6;
    if (!config.video.empty()) {
        CENTIPEDE_TRY(const CameraVideo video, measureVideo(config.video));
        return std::vector(config.fleet.size(), video);
    }
    const Fleet fleet =
        shared || config.fleet.size() > mostOwnScenes
            ? Fleet(std::min(sharedScenes, config.fleet.size()), {.id = CameraId("sample video")})
            : config.fleet;
    CENTIPEDE_CHECK(makeFolders(folder.scene(fleet, 0).parent_path()));
    std::vector<CameraVideo> videos(fleet.size());
    std::mutex mutex;
    std::size_t done = 0;
    CENTIPEDE_CHECK(runInParallel(fleet.size(), [&](std::size_t camera) -> Status {
        const Path file = folder.scene(fleet, camera);
        auto video = fleet[camera].storageOnly ? CameraVideo() : measureVideo(file);
        if (!video) {
            CENTIPEDE_CHECK(writeStreetScene(file, fleet[camera], camera));
            video = measureVideo(file);
        }
        CENTIPEDE_TRY(videos[camera], std::move(video));
        const std::scoped_lock lock(mutex);
        return progress.step("Preparing the cameras' video", ++done, fleet.size());
    }));
    videos.resize(config.fleet.size());
    for (std::size_t camera = fleet.size(); camera < videos.size(); ++camera) {
        videos[camera] = videos[camera % fleet.size()];
    }
    return videos;
}

double quotaBytesFor(const SiteConfig& config, Code code, double bitsPerSecond) {
    // A holder that returns takes a whole retention's backlog at once, and may drop none of it
    // until another has passed.
    constexpr double margin = 2.2;
    constexpr double leastSeconds = 10;
    const auto headerBytes = static_cast<double>(400 + code.signedShards() * sizeof(Hash));
    const double envelopeBytes = 1000 / static_cast<double>(code.k);
    const double perSecond = bitsPerSecond / 8 / static_cast<double>(code.k) +
                             (headerBytes + envelopeBytes) / toSeconds(config.partLength);
    return perSecond * std::max(toSeconds(config.keepFor), leastSeconds) * margin;
}

} // namespace centipede
