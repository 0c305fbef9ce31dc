#include "core/media/stream_input.hpp"

#include "core/base/text.hpp"
#include "core/media/picture_setup.hpp"
#include "core/media/retimer.hpp"

#include <thread>

extern "C" {
#include <libavformat/avformat.h>
}

namespace centipede {
namespace {

constexpr Duration openingLimit = 10s;
constexpr int videoTicksPerSecond = 90'000;

} // namespace

bool isNetworkStream(std::string_view address) {
    return std::ranges::any_of(std::array{"rtsp://", "rtsps://", "http://", "https://"},
                               [start = lowerAscii(address.substr(0, 8))](const char* scheme) {
                                   return start.starts_with(scheme);
                               });
}

struct StreamInput::State {
    struct Lane {
        const AVStream* stream = nullptr;
        Retimer retimer;
    };

    std::stop_token stop;
    SteadyTime began = steadyTime();
    SteadyTime deadline = began + openingLimit;
    CHandle<AVFormatContext, avformat_close_input> input;
    PacketHandle scratch{av_packet_alloc()};
    Tracks tracks;
    std::vector<Lane> lanes;
    std::optional<PictureSetup> setup;
    bool flowing = false;
    /// FFmpeg then still gives the pictures that it was holding back.
    bool givenUp = false;
    /// FFmpeg makes up times for these, at a rate that the camera need not keep.
    bool unstamped = false;
    bool atRtpStart = false;
    /// For a whole file behind a web address: our time less the file's.
    std::optional<Duration> pace;

    static int interrupts(void* context) {
        State& state = *static_cast<State*>(context);
        state.givenUp =
            state.givenUp || state.stop.stop_requested() || steadyTime() > state.deadline;
        return state.givenUp ? 1 : 0;
    }

    Status connect(const StreamAddress& stream) {
        AVDictionary* options = nullptr;
        av_dict_set(&options, "protocol_whitelist", "rtsp,rtsps,rtp,udp,tcp,tls,http,https,crypto",
                    0);
        av_dict_set(&options, "format_whitelist",
                    "rtsp,mpegts,mpjpeg,mjpeg,flv,mov,matroska,hls,h264,hevc,aac", 0);
        av_dict_set(&options, "rtsp_transport", stream.udp ? "udp" : "tcp", 0);
        av_dict_set(&options, "allowed_media_types", "video+audio", 0);
        // Otherwise it asks for a range of bytes, which some cameras refuse.
        av_dict_set(&options, "seekable", "0", 0);
        av_dict_set(&options, "buffer_size", "4194304", 0);
        av_dict_set(&options, "analyzeduration", "500000", 0);
        AVFormatContext* context = avformat_alloc_context();
        context->interrupt_callback = {&State::interrupts, this};
        const int result = avformat_open_input(&context, stream.address.c_str(), nullptr, &options);
        av_dict_free(&options);
        input.reset(context);
        if (result == AVERROR_HTTP_UNAUTHORIZED || result == AVERROR_HTTP_FORBIDDEN) {
            return fail(Fault::Refused, "the camera refuses the user name or password");
        }
        return result == AVERROR_EXIT
                   ? fail(Fault::Unavailable, "the camera does not answer")
                   : checkFfmpeg(result, Fault::Unavailable, "could not open the stream");
    }

    void take(AVMediaType type) {
        const std::span streams(input->streams, input->nb_streams);
        const auto found = std::ranges::find(
            streams, type, [](const AVStream* each) { return each->codecpar->codec_type; });
        if (found == streams.end() || (*found)->codecpar->codec_id == AV_CODEC_ID_NONE) {
            return;
        }
        const AVCodecParameters& parameters = *(*found)->codecpar;
        const bool video = type == AVMEDIA_TYPE_VIDEO;
        tracks.push_back(toTrack(parameters, {1, video || parameters.sample_rate <= 0
                                                     ? videoTicksPerSecond
                                                     : parameters.sample_rate}));
        lanes.emplace_back(*found, Retimer(video && parameters.codec_id != AV_CODEC_ID_MJPEG));
    }

    void waitUntilDue(Duration stamp) {
        pace = pace.value_or(steadyTime() - began - stamp);
        while (steadyTime() - began < stamp + *pace && interrupts(this) == 0) {
            std::this_thread::sleep_for(5ms);
        }
    }

    Packet retimed(const AVPacket& read, std::size_t track) {
        std::optional<Duration> stamp;
        if (read.pts != AV_NOPTS_VALUE && !unstamped) {
            constexpr std::int64_t farthest = std::int64_t{1} << 60U;
            stamp = Duration(
                std::clamp(av_rescale_q(read.pts, lanes[track].stream->time_base, {1, 1'000'000}),
                           -farthest, farthest));
        }
        if (stamp && input->duration > 0) {
            waitUntilDue(*stamp);
        }
        const Retimer::Times times = lanes[track].retimer.next(stamp, steadyTime() - began);
        Packet packet = fromFfmpeg(read);
        packet.track = track;
        packet.hidden = false;
        packet.pts = toTicks(times.shown, tracks[track]);
        packet.dts = toTicks(times.decoded, tracks[track]);
        packet.ticks = toTicks(times.length, tracks[track]);
        packet.captured = WallTime(times.captured);
        return packet;
    }
};

Result<StreamInput> StreamInput::open(const StreamAddress& stream, std::stop_token stop) {
    silenceFfmpeg();
    auto state = std::make_unique<State>(std::move(stop));
    CENTIPEDE_CHECK(state->connect(stream));
    const std::string_view format = state->input->iformat->name;
    state->unstamped =
        format == "mpjpeg" || format == "mjpeg" || format == "h264" || format == "hevc";
    state->atRtpStart = format == "rtsp";
    // RTSP names its tracks at the start, and looking further would only hold the first pictures
    // up.
    if (format != "rtsp" && !state->unstamped) {
        CENTIPEDE_CHECK(checkFfmpeg(avformat_find_stream_info(state->input.get(), nullptr),
                                    Fault::Unavailable, "could not read the stream"));
    }
    state->take(AVMEDIA_TYPE_VIDEO);
    if (state->tracks.empty()) {
        return fail(Fault::BadInput, "the stream has no video");
    }
    const AVCodecParameters& video = *state->lanes.front().stream->codecpar;
    if (avformat_query_codec(av_guess_format("mp4", nullptr, nullptr), video.codec_id, 0) != 1) {
        return fail(Fault::BadInput,
                    "its {} video could not be given back as MP4. Use H.264, H.265 or MJPEG",
                    state->tracks.front().codec);
    }
    state->setup.emplace(video);
    state->take(AVMEDIA_TYPE_AUDIO);
    state->deadline = steadyTime() + stallLimit;
    return StreamInput(std::move(state));
}

StreamInput::StreamInput(std::unique_ptr<State> state) : state_(std::move(state)) {}
StreamInput::StreamInput(StreamInput&&) noexcept = default;
StreamInput& StreamInput::operator=(StreamInput&&) noexcept = default;
StreamInput::~StreamInput() = default;

const Tracks& StreamInput::tracks() const {
    return state_->tracks;
}

SteadyTime StreamInput::began() const {
    return state_->began;
}

Result<Packet> StreamInput::next() {
    State& state = *state_;
    AVPacket& read = *state.scratch;
    while (true) {
        av_packet_unref(&read);
        const int result =
            state.stop.stop_requested() ? AVERROR_EXIT : av_read_frame(state.input.get(), &read);
        if (result < 0 && State::interrupts(&state) != 0) {
            return fail(Fault::Unavailable, "the stream has sent no picture for {} seconds",
                        stallLimit / 1s);
        }
        if (result == AVERROR_EOF) {
            return fail(Fault::Unavailable, "the camera ended the stream");
        }
        CENTIPEDE_CHECK(checkFfmpeg(result, Fault::Unavailable, "the stream broke"));
        const auto lane = std::ranges::find(state.lanes, read.stream_index,
                                            [](const auto& each) { return each.stream->index; });
        if (lane == state.lanes.end() || read.size == 0) {
            continue;
        }
        if (std::cmp_greater(read.size, maxPacketBytes)) {
            return fail(Fault::BadInput, "the stream has a frame of {} bytes; the limit is {} MiB",
                        read.size, maxPacketBytes / mebibyte);
        }
        if (lane == state.lanes.begin()) {
            state.deadline = steadyTime() + stallLimit;
            // FFmpeg counts RTP's times from the first picture, and then leaves that one's out.
            read.pts =
                std::exchange(state.atRtpStart, false) && read.pts == AV_NOPTS_VALUE ? 0 : read.pts;
            read.flags |= state.tracks.front().codec == "mjpeg" ? AV_PKT_FLAG_KEY : 0;
            if ((read.flags & AV_PKT_FLAG_KEY) != 0) {
                state.flowing = state.setup->follow(read, state.tracks.front());
            }
        }
        if (state.flowing) {
            return state.retimed(read, static_cast<std::size_t>(lane - state.lanes.begin()));
        }
    }
}

} // namespace centipede
