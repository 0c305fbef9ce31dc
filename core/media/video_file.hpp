// Reads the packets of a video file, without decoding them. One thread at a time.
#pragma once

#include "core/base/files.hpp"
#include "core/media/packet.hpp"

#include <memory>
#include <optional>

namespace centipede {

class VideoFile {
public:
    /// Takes the main video track and the main audio track. Opens only this local file: playlists,
    /// which name other files or hosts, are refused.
    static Result<VideoFile> open(const Path& path);

    VideoFile(VideoFile&&) noexcept;
    VideoFile& operator=(VideoFile&&) noexcept;
    ~VideoFile();

    [[nodiscard]] const Tracks& tracks() const;
    /// With those that it does not take.
    [[nodiscard]] std::size_t trackCountInFile() const;
    /// Zero where the file does not say.
    [[nodiscard]] Duration duration() const;

    /// In file order, with missing timestamps filled in. Nothing at the end.
    Result<std::optional<Packet>> next();
    /// Goes back to the first packet, which is far cheaper than opening it again. False unless it
    /// is an MP4 of one track that has not changed.
    bool seekToStart();

private:
    struct State;
    explicit VideoFile(std::unique_ptr<State> state);

    std::unique_ptr<State> state_;
};

} // namespace centipede
