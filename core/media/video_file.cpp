#include "core/media/video_file.hpp"

#include "core/media/ffmpeg.hpp"

#include <algorithm>

namespace centipede {
namespace {

constexpr const char* allowedFormats = "mov,matroska,mpegts,mpeg,avi,flv,h264,hevc,mjpeg";

using InputHandle = CHandle<AVFormatContext, avformat_close_input>;

Result<InputHandle> openInput(const Path& path) {
    silenceFfmpeg();
    std::error_code error;
    if (!std::filesystem::is_regular_file(path, error)) {
        return fail(Fault::BadInput, "the video {} {}", path.native(),
                    pathExists(path) ? "is not a file" : "does not exist");
    }
    AVDictionary* options = nullptr;
    av_dict_set(&options, "protocol_whitelist", "file", 0);
    av_dict_set(&options, "format_whitelist", allowedFormats, 0);
    AVFormatContext* opened = nullptr;
    const int result =
        avformat_open_input(&opened, ("file:" + path.native()).c_str(), nullptr, &options);
    av_dict_free(&options);
    InputHandle input(opened);
    const std::string what = fmt::format(
        "{} is not a readable MP4, MKV, MPEG, AVI, FLV or raw video file", path.native());
    CENTIPEDE_CHECK(checkFfmpeg(result, Fault::BadInput, what));
    CENTIPEDE_CHECK(
        checkFfmpeg(avformat_find_stream_info(input.get(), nullptr), Fault::BadInput, what));
    return input;
}

} // namespace

struct VideoFile::State {
    struct Source {
        const AVStream* stream = nullptr;
        std::optional<std::int64_t> nextDts;
    };

    Path path;
    std::filesystem::file_time_type written;
    InputHandle input;
    PacketHandle scratch{av_packet_alloc()};
    Tracks tracks;
    std::vector<Source> sources;

    void take(int streamIndex) {
        const AVStream* stream =
            std::span(input->streams, input->nb_streams)[static_cast<std::size_t>(streamIndex)];
        tracks.push_back(toTrack(*stream->codecpar, stream->time_base));
        sources.push_back({.stream = stream, .nextDts = {}});
    }

    /// Matroska leaves out the first decoding times, and raw streams have no times at all.
    static void fillTimes(Packet& packet, Source& source) {
        const AVStream& stream = *source.stream;
        if (packet.ticks <= 0) {
            const AVRational rate = stream.avg_frame_rate;
            packet.ticks = rate.num > 0 ? av_rescale_q(1, av_inv_q(rate), stream.time_base) : 0;
        }
        if (packet.dts == AV_NOPTS_VALUE) {
            const std::int64_t first = packet.pts == AV_NOPTS_VALUE ? 0 : packet.pts;
            packet.dts =
                source.nextDts.value_or(first - packet.ticks * stream.codecpar->video_delay);
        }
        if (packet.pts == AV_NOPTS_VALUE) {
            packet.pts = packet.dts;
        }
        source.nextDts = packet.dts + std::max<std::int64_t>(packet.ticks, 1);
    }
};

Result<VideoFile> VideoFile::open(const Path& path) {
    auto state = std::make_unique<State>();
    state->path = path;
    std::error_code ignored;
    state->written = std::filesystem::last_write_time(path, ignored);
    CENTIPEDE_TRY(state->input, openInput(path));
    AVFormatContext* input = state->input.get();
    const int video = av_find_best_stream(input, AVMEDIA_TYPE_VIDEO, -1, -1, nullptr, 0);
    if (video < 0) {
        return fail(Fault::BadInput, "{} has no video track", path.native());
    }
    state->take(video);
    const AVCodecParameters& parameters = *state->sources.front().stream->codecpar;
    if (parameters.width <= 0 || avformat_query_codec(av_guess_format("mp4", nullptr, nullptr),
                                                      parameters.codec_id, 0) != 1) {
        return fail(Fault::BadInput,
                    "the {} video in {} could not be given back as MP4. Use H.264, H.265 or MJPEG",
                    state->tracks.front().codec, path.native());
    }
    if (const int audio = av_find_best_stream(input, AVMEDIA_TYPE_AUDIO, -1, video, nullptr, 0);
        audio >= 0) {
        state->take(audio);
    }
    return VideoFile(std::move(state));
}

VideoFile::VideoFile(std::unique_ptr<State> state) : state_(std::move(state)) {}
VideoFile::VideoFile(VideoFile&&) noexcept = default;
VideoFile& VideoFile::operator=(VideoFile&&) noexcept = default;
VideoFile::~VideoFile() = default;

const Tracks& VideoFile::tracks() const {
    return state_->tracks;
}

std::size_t VideoFile::trackCountInFile() const {
    return state_->input->nb_streams;
}

Duration VideoFile::duration() const {
    return Duration(std::max<std::int64_t>(state_->input->duration, 0));
}

bool VideoFile::seekToStart() {
    constexpr std::int64_t beforeAll = -(std::int64_t{1} << 48U);
    AVFormatContext* input = state_->input.get();
    std::error_code ignored;
    state_->sources.front().nextDts.reset();
    return input->nb_streams == 1 && input->iformat == av_find_input_format("mov") &&
           std::filesystem::last_write_time(state_->path, ignored) == state_->written &&
           av_seek_frame(input, 0, beforeAll, AVSEEK_FLAG_BACKWARD) >= 0;
}

Result<std::optional<Packet>> VideoFile::next() {
    AVPacket* read = state_->scratch.get();
    while (true) {
        av_packet_unref(read);
        const int result = av_read_frame(state_->input.get(), read);
        if (result == AVERROR_EOF) {
            return std::nullopt;
        }
        if (result < 0) {
            CENTIPEDE_CHECK(
                checkFfmpeg(result, Fault::BadInput, "could not read " + state_->path.native()));
        }
        const auto source = std::ranges::find(state_->sources, read->stream_index,
                                              [](const auto& each) { return each.stream->index; });
        if (source == state_->sources.end() || read->size == 0) {
            continue;
        }
        if (static_cast<std::size_t>(read->size) > maxPacketBytes) {
            return fail(Fault::BadInput, "{} has a frame of {} bytes; the limit is {} MiB",
                        state_->path.native(), read->size, maxPacketBytes / mebibyte);
        }
        Packet packet = fromFfmpeg(*read);
        packet.track = static_cast<std::size_t>(source - state_->sources.begin());
        State::fillTimes(packet, *source);
        return packet;
    }
}

} // namespace centipede
