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

/// One for each camera: the site's video, or else a street scene, drawn if it is missing. Each has
/// its own, with its name on it, unless they are `shared` or the fleet is large.
Result<std::vector<CameraVideo>> prepareVideos(const SiteFolder& folder, const SiteConfig& config,
                                               bool shared, const Progress& progress);

/// Room for one camera's shards over `config.keepFor`, with a margin.
double quotaBytesFor(const SiteConfig& config, Code code, double bitsPerSecond);

} // namespace centipede
