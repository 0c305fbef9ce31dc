// What an emulated site's cameras look at, and how much room its holders need for that.
#pragma once

#include "core/base/progress.hpp"
#include "core/site/site_folder.hpp"

namespace centipede {

struct CameraVideo {
    Path file;
    double bitsPerSecond = 0;
};

/// The file's rate, having checked that it is video which a camera could record.
Result<CameraVideo> measureVideo(const Path& file);

/// One for each camera: the site's video, or the camera's own street scene, drawn if it is missing.
Result<std::vector<CameraVideo>> prepareVideos(const SiteFolder& folder, const SiteConfig& config,
                                               const Progress& progress);

/// Room for one camera's shards over `config.keepFor`, with a margin.
double quotaBytesFor(const SiteConfig& config, Code code, double bitsPerSecond);

} // namespace centipede
