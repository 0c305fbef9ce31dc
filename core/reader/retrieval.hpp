// Reads footage into MP4 files or into memory. Both wait for the end; any thread may call them.
#pragma once

#include "core/base/files.hpp"
#include "core/reader/reader.hpp"

namespace centipede {

struct Retrieval {
    /// One for each unbroken stretch: OUT.mp4, then OUT-2.mp4 and so on.
    std::vector<Path> files;
    /// OUT.mp4.wav and so on, for audio that MP4 cannot carry.
    std::vector<Path> audioFiles;
    ReadReport report;
    std::vector<std::string> warnings;
};

/// Where there is no footage to give, no file is written. `output` is replaced if it exists; the
/// later files take names that are free.
Result<Retrieval> retrieveToFiles(const ReaderAccess& access, const ReadRequest& request,
                                  const Path& output, const std::stop_token& stop = {});

/// Unbroken video, from a key frame on.
struct Stretch {
    Track track;
    std::vector<Packet> packets;
};

/// A short read's video, for playing.
struct Excerpt {
    std::vector<Stretch> stretches;
    ReadReport report;
};

/// Its last stretch alone.
struct Clip : Stretch {
    ReadReport report;
};

inline constexpr std::size_t maxClipBytes = 256 * mebibyte;

Result<Clip> retrieveClip(const ReaderAccess& access, const ReadRequest& request,
                          const std::stop_token& stop = {});

Result<Excerpt> retrieveExcerpt(const ReaderAccess& access, const ReadRequest& request,
                                const std::stop_token& stop = {});

} // namespace centipede
