// What the benchmarks measure with, and the video that they record.
#pragma once

#include "tests/support/testing.hpp"

namespace centipede::test {

/// Ends the benchmark unless the work was really done.
void require(bool condition, std::string_view otherwise);
void await(const std::function<bool()>& condition, std::string_view what, Duration limit = 2min);

double secondsOf(const std::function<void()>& work);
/// At a share from 0 to 1 of the sorted values.
double quantile(std::vector<double> values, double share);
inline double median(std::vector<double> values) {
    return quantile(std::move(values), 0.5);
}

struct Usage {
    /// With the pages of shared libraries.
    double residentMb = 0;
    double processorSeconds = 0;
    std::size_t descriptors = 0;
};

Usage usageOf(int pid);

/// H.264 as a camera makes it: 25 frames a second, a key frame every 2 s, no B-frames, and a steady
/// rate. Ten seconds are encoded, and repeated.
Path makeCameraVideo(const Path& file, double bitsPerSecond, double seconds,
                     const QString& size = "1280x720");
Path repeatVideo(const Path& piece, const Path& file, double seconds);

} // namespace centipede::test
