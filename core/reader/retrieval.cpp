#include "core/reader/retrieval.hpp"

#include "core/media/mp4_writer.hpp"

#include <algorithm>
#include <deque>

namespace centipede {
namespace {

class FileSink final : public FootageSink {
public:
    FileSink(Path output, Retrieval& retrieval)
        : output_(std::move(output)), retrieval_(retrieval) {}

    Status beginStretch(const Tracks& tracks) override {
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

    Status write(Packet packet) override {
        if (packet.track != 1 || sound_ == nullptr) {
            return writers_.back().write(packet);
        }
        packet.track = 0;
        return sound_->write(packet);
    }

    /// After the read, since waiting for a slow disk during it would make the holders seem silent.
    Status finish() {
        for (Mp4Writer& writer : sounds_) {
            CENTIPEDE_CHECK(writer.finish());
        }
        for (Mp4Writer& writer : writers_) {
            CENTIPEDE_CHECK(writer.finish());
        }
        return {};
    }

private:
    void keepSoundApart(const Track& track) {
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

    Path nextFreeName() {
        Path name = output_;
        while (name == output_ || pathExists(name)) {
            name.replace_filename(fmt::format("{}-{}{}", output_.stem().native(), ++number_,
                                              output_.extension().native()));
        }
        return name;
    }

    Path output_;
    Retrieval& retrieval_;
    int number_ = 1;
    std::vector<Mp4Writer> writers_;
    std::deque<Mp4Writer> sounds_;
    /// Of this stretch, if its audio is kept apart.
    Mp4Writer* sound_ = nullptr;
};

class MemorySink final : public FootageSink {
public:
    explicit MemorySink(Clip& clip) : clip_(clip) {}

    Status beginStretch(const Tracks& tracks) override {
        clip_.track = tracks.front();
        clip_.packets.clear();
        bytes_ = 0;
        return {};
    }

    Status write(Packet packet) override {
        if (!packet.isVideo()) {
            return {};
        }
        bytes_ += packet.data.size() + sizeof(Packet);
        if (bytes_ > maxClipBytes) {
            return fail(Fault::Refused, "the clip is over {} MiB. Save it as a file instead",
                        maxClipBytes / mebibyte);
        }
        clip_.packets.push_back(std::move(packet));
        return {};
    }

private:
    Clip& clip_;
    std::size_t bytes_ = 0;
};

Status checkOutput(const Path& output) {
    std::error_code ignored;
    const Path folder = output.has_parent_path() ? output.parent_path() : ".";
    // The finished file is renamed into place, which would destroy a device or a pipe.
    if (!output.has_filename() ||
        (pathExists(output) && !std::filesystem::is_regular_file(output, ignored))) {
        return fail(Fault::BadInput, "{} is not an ordinary file. Name one, such as clip.mp4",
                    output.native());
    }
    if (!std::filesystem::is_directory(folder, ignored)) {
        return fail(Fault::BadInput, "the folder {} does not exist", folder.native());
    }
    return {};
}

} // namespace

Result<Retrieval> retrieveToFiles(const ReaderAccess& access, const ReadRequest& request,
                                  const Path& output, const std::stop_token& stop) {
    CENTIPEDE_CHECK(checkOutput(output));
    Retrieval retrieval;
    FileSink sink(output, retrieval);
    CENTIPEDE_TRY(retrieval.report, readFootage(access, request, sink, stop));
    CENTIPEDE_CHECK(sink.finish());
    return retrieval;
}

Result<Clip> retrieveClip(const ReaderAccess& access, const ReadRequest& request,
                          const std::stop_token& stop) {
    Clip clip;
    MemorySink sink(clip);
    CENTIPEDE_TRY(clip.report, readFootage(access, request, sink, stop));
    return clip;
}

} // namespace centipede
