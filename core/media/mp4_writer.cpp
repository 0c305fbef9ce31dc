#include "core/media/mp4_writer.hpp"

#include "core/media/ffmpeg.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <optional>

namespace centipede {

struct Mp4Writer::State {
    struct Output {
        AVStream* stream = nullptr;
        std::optional<std::int64_t> lastDts;
    };

    Path path;
    Path draft;
    std::string failure;
    CHandle<AVFormatContext, avformat_free_context> context;
    Tracks tracks;
    std::vector<Output> outputs;
    /// The media time of the first picture shown, in the video's ticks.
    std::optional<std::int64_t> origin;
    /// Up to where the file is on its way to the disk.
    off_t storing = 0;

    State() = default;
    State(const State&) = delete;
    State& operator=(const State&) = delete;

    ~State() {
        if (context) {
            avio_closep(&context->pb);
        }
        ::unlink(draft.c_str());
    }

    [[nodiscard]] Status check(int result) const { return checkFfmpeg(result, Fault::Io, failure); }

    /// Keeps the disk busy meanwhile, so that the last sync is short, and a long clip does not push
    /// everything else out of the page cache.
    Status writeBehind() {
        constexpr auto step = static_cast<off_t>(8 * mebibyte);
        if (avio_tell(context->pb) < storing + step + step / 8) {
            return {};
        }
        CENTIPEDE_TRY(const Descriptor file, openFile(draft, O_RDONLY));
        // This begins writing what is dirty, and forgets what is clean. Errors reach the sync.
        storing += step;
        ::posix_fadvise(file.get(), 0, storing, POSIX_FADV_DONTNEED);
        return {};
    }

    Status addStream(const Track& track) {
        auto parameters = toParameters(track);
        const bool fits =
            parameters &&
            (track.kind == Track::Kind::Video || (track.sampleRate > 0 && track.channels > 0)) &&
            avformat_query_codec(context->oformat, (*parameters)->codec_id, FF_COMPLIANCE_NORMAL) ==
                1;
        if (!fits) {
            outputs.emplace_back();
            return track.kind == Track::Kind::Audio
                       ? Status()
                       : fail(Fault::Refused, "MP4 cannot carry {} video", track.codec);
        }
        AVStream* stream = avformat_new_stream(context.get(), nullptr);
        CENTIPEDE_CHECK(check(stream != nullptr
                                  ? avcodec_parameters_copy(stream->codecpar, parameters->get())
                                  : AVERROR(ENOMEM)));
        stream->time_base = timeBaseOf(track);
        if (stream->codecpar->codec_id == AV_CODEC_ID_HEVC) {
            // Apple's players refuse the default tag, hev1.
            stream->codecpar->codec_tag = MKTAG('h', 'v', 'c', '1');
        }
        outputs.push_back({.stream = stream, .lastDts = {}});
        return {};
    }
};

Result<Mp4Writer> Mp4Writer::create(const Path& path, const Tracks& tracks) {
    return createAs("mp4", path, tracks);
}

Result<Mp4Writer> Mp4Writer::createForAudio(const Path& path, const Track& track) {
    return createAs("wav", path, {track});
}

Result<Mp4Writer> Mp4Writer::createAs(const char* format, const Path& path, const Tracks& tracks) {
    silenceFfmpeg();
    auto state = std::make_unique<State>();
    state->path = path;
    state->draft = fmt::format("{}.{}.part", path.native(), ::getpid());
    state->failure = "could not write " + path.native();
    state->tracks = tracks;
    AVFormatContext* context = nullptr;
    CENTIPEDE_CHECK(
        state->check(avformat_alloc_output_context2(&context, nullptr, format, nullptr)));
    state->context.reset(context);
    for (const Track& track : tracks) {
        CENTIPEDE_CHECK(state->addStream(track));
    }
    CENTIPEDE_CHECK(state->check(
        avio_open(&context->pb, ("file:" + state->draft.native()).c_str(), AVIO_FLAG_WRITE)));
    CENTIPEDE_CHECK(state->check(avformat_write_header(context, nullptr)));
    return Mp4Writer(std::move(state));
}

Mp4Writer::Mp4Writer(std::unique_ptr<State> state) : state_(std::move(state)) {}
Mp4Writer::Mp4Writer(Mp4Writer&&) noexcept = default;
Mp4Writer& Mp4Writer::operator=(Mp4Writer&&) noexcept = default;
Mp4Writer::~Mp4Writer() = default;

bool Mp4Writer::carries(std::size_t track) const {
    return track < state_->outputs.size() && state_->outputs[track].stream != nullptr;
}

Status Mp4Writer::write(const Packet& packet) {
    if (!carries(packet.track)) {
        return {};
    }
    // An edit list hides what comes before media time zero, in the source and so here too.
    const std::int64_t origin =
        state_->origin.value_or(packet.hidden ? std::max<std::int64_t>(packet.pts, 0) : packet.pts);
    state_->origin = origin;
    State::Output& output = state_->outputs[packet.track];
    const AVRational timeBase = timeBaseOf(state_->tracks[packet.track]);
    const std::int64_t shift = av_rescale_q(origin, timeBaseOf(state_->tracks.front()), timeBase);
    CENTIPEDE_TRY(const PacketHandle made, toFfmpeg(packet));
    made->stream_index = output.stream->index;
    made->pts = av_sat_sub64(made->pts, shift);
    made->dts = av_sat_sub64(made->dts, shift);
    av_packet_rescale_ts(made.get(), timeBase, output.stream->time_base);
    // MP4 needs decoding times that rise. Nudging one keeps the frame; refusing would lose it.
    if (output.lastDts) {
        made->dts = std::max(made->dts, av_sat_add64(*output.lastDts, 1));
    }
    made->pts = std::max(made->pts, made->dts);
    output.lastDts = made->dts;
    const int written = av_interleaved_write_frame(state_->context.get(), made.get());
    // Malformed audio is left out, and never costs the video.
    CENTIPEDE_CHECK(written == AVERROR_INVALIDDATA && !packet.isVideo() ? Status()
                                                                        : state_->check(written));
    return state_->writeBehind();
}

Status Mp4Writer::close() {
    if (state_->context) {
        CENTIPEDE_CHECK(state_->check(av_write_trailer(state_->context.get())));
        CENTIPEDE_CHECK(state_->check(avio_closep(&state_->context->pb)));
        state_->outputs.clear();
        state_->context.reset();
    }
    return {};
}

Status Mp4Writer::finish() {
    CENTIPEDE_CHECK(close());
    CENTIPEDE_TRY(const Descriptor file, openFile(state_->draft, O_RDONLY));
    if (::fsync(file.get()) != 0) {
        return systemFailure("sync", state_->path);
    }
    return renamePath(state_->draft, state_->path);
}

} // namespace centipede
