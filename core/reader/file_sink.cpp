#include "core/reader/file_sink.hpp"

#include <algorithm>

namespace centipede {

Status FileSink::beginStretch(const Tracks& tracks) {
    CENTIPEDE_CHECK(writers_.empty() ? Status() : writers_.back().close());
    retrieval_.files.push_back(writers_.empty() ? output_ : nextFreeName());
    CENTIPEDE_TRY(Mp4Writer writer, Mp4Writer::create(retrieval_.files.back(), tracks));
    writers_.push_back(std::move(writer));
    sound_ = nullptr;
    if (tracks.size() > 1 && !writers_.back().carries(1)) {
        keepSoundApart(tracks[1]);
    }
    return {};
}

Status FileSink::write(Packet packet) {
    if (packet.track != 1 || sound_ == nullptr) {
        return writers_.back().write(packet);
    }
    packet.track = 0;
    return sound_->write(packet);
}

Status FileSink::finish() {
    for (Mp4Writer& writer : sounds_) {
        CENTIPEDE_CHECK(writer.finish());
    }
    for (Mp4Writer& writer : writers_) {
        CENTIPEDE_CHECK(writer.finish());
    }
    return {};
}

void FileSink::keepSoundApart(const Track& track) {
    const Path beside = retrieval_.files.back().native() + ".wav";
    auto writer = Mp4Writer::createForAudio(beside, track);
    if (writer) {
        sound_ = &sounds_.emplace_back(std::move(*writer));
        retrieval_.audioFiles.push_back(beside);
    }
    const std::string warning = fmt::format("MP4 cannot carry the {} audio, so {}", track.codec,
                                            writer ? "it is in a WAV file beside the video"
                                                   : "it stays on the holders only");
    if (!std::ranges::contains(retrieval_.warnings, warning)) {
        retrieval_.warnings.push_back(warning);
    }
}

Path FileSink::nextFreeName() {
    Path name = output_;
    while (name == output_ || pathExists(name)) {
        name.replace_filename(fmt::format("{}-{}{}", output_.stem().native(), ++number_,
                                          output_.extension().native()));
    }
    return name;
}

} // namespace centipede
