// Puts packets into an MP4 as they are. The file appears, whole, only when it is finished; until
// then it is a draft that is removed on destruction. One thread at a time.
#pragma once

#include "core/base/files.hpp"
#include "core/media/packet.hpp"

#include <memory>

namespace centipede {

class Mp4Writer {
public:
    static Result<Mp4Writer> create(const Path& path, const Tracks& tracks);

    /// The same for a WAV file, of one track that MP4 cannot carry.
    static Result<Mp4Writer> createForAudio(const Path& path, const Track& track);

    Mp4Writer(Mp4Writer&&) noexcept;
    Mp4Writer& operator=(Mp4Writer&&) noexcept;
    ~Mp4Writer();

    /// False for audio that MP4 cannot carry; its packets are passed over.
    [[nodiscard]] bool carries(std::size_t track) const;

    /// The first packet must be a key frame. The first picture shown is time zero.
    Status write(const Packet& packet);
    /// Ends the draft, without waiting for the disk.
    Status close();
    /// Closes it if need be, syncs it, and gives it its name.
    Status finish();

private:
    struct State;
    explicit Mp4Writer(std::unique_ptr<State> state);
    static Result<Mp4Writer> createAs(const char* format, const Path& path, const Tracks& tracks);

    std::unique_ptr<State> state_;
};

} // namespace centipede
