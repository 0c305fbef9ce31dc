// Writes each unbroken stretch of footage to an MP4 of its own. One thread at a time.
#pragma once

#include "core/media/mp4_writer.hpp"
#include "core/reader/retrieval.hpp"

#include <deque>

namespace centipede {

class FileSink final : public FootageSink {
public:
    /// It lists the files and any warnings in `retrieval`.
    FileSink(Path output, Retrieval& retrieval)
        : output_(std::move(output)), retrieval_(retrieval) {}

    Status beginStretch(const Tracks& tracks) override;
    Status write(Packet packet) override;
    /// After the read, since waiting for a slow disk during it would make the holders seem silent.
    /// Until then the files are drafts, which go with this object.
    Status finish();

private:
    void keepSoundApart(const Track& track);
    Path nextFreeName();

    Path output_;
    Retrieval& retrieval_;
    int number_ = 1;
    std::vector<Mp4Writer> writers_;
    std::deque<Mp4Writer> sounds_;
    /// Of this stretch, if its audio is kept apart.
    Mp4Writer* sound_ = nullptr;
};

} // namespace centipede
