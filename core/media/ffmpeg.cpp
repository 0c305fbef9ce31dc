#include "core/media/ffmpeg.hpp"

#include "core/base/bytes.hpp"
#include "core/base/text.hpp"

#include <cmath>
#include <cstring>
#include <mutex>

namespace centipede {
namespace {

constexpr AVRational microsecond{1, 1'000'000};
constexpr std::size_t displayMatrixBytes = 9 * sizeof(std::int32_t);

int rotationOf(const AVCodecParameters& parameters) {
    const AVPacketSideData* matrix = av_packet_side_data_get(
        parameters.coded_side_data, parameters.nb_coded_side_data, AV_PKT_DATA_DISPLAYMATRIX);
    if (matrix == nullptr || matrix->size < displayMatrixBytes) {
        return 0;
    }
    const double degrees =
        av_display_rotation_get(reinterpret_cast<const std::int32_t*>(matrix->data));
    return std::isfinite(degrees) ? static_cast<int>(std::lround(degrees)) : 0;
}

} // namespace

Duration toDuration(std::int64_t ticks, const Track& track) {
    return Duration(av_rescale_q(ticks, timeBaseOf(track), microsecond));
}

std::int64_t toTicks(Duration duration, const Track& track) {
    return av_rescale_q(duration.count(), microsecond, timeBaseOf(track));
}

void silenceFfmpeg() {
    static std::once_flag once;
    std::call_once(once, [] { av_log_set_level(AV_LOG_QUIET); });
}

Status checkFfmpeg(int result, Fault fault, std::string_view what) {
    if (result >= 0) {
        return {};
    }
    std::array<char, AV_ERROR_MAX_STRING_SIZE> reason{};
    av_strerror(result, reason.data(), reason.size());
    return fail(fault, "{}: {}", what, reason.data());
}

Track toTrack(const AVCodecParameters& parameters, AVRational timeBase) {
    const bool video = parameters.codec_type == AVMEDIA_TYPE_VIDEO;
    return {.kind = video ? Track::Kind::Video : Track::Kind::Audio,
            .codec = avcodec_get_name(parameters.codec_id),
            .tickNumerator = timeBase.num,
            .tickDenominator = timeBase.den,
            .setup = toString(
                {parameters.extradata, static_cast<std::size_t>(parameters.extradata_size)}),
            .width = parameters.width,
            .height = parameters.height,
            .rotation = rotationOf(parameters),
            .sampleRate = parameters.sample_rate,
            .channels = parameters.ch_layout.nb_channels};
}

Result<ParametersHandle> toParameters(const Track& track) {
    const AVCodecDescriptor* codec = avcodec_descriptor_get_by_name(track.codec.c_str());
    if (codec == nullptr) {
        return fail(Fault::NotFound, "FFmpeg does not know the codec {}", quote(track.codec));
    }
    ParametersHandle parameters(avcodec_parameters_alloc());
    if (!parameters) {
        throw std::bad_alloc();
    }
    parameters->codec_type = codec->type;
    parameters->codec_id = codec->id;
    parameters->width = track.width;
    parameters->height = track.height;
    parameters->sample_rate = track.sampleRate;
    if (track.channels > 0) {
        av_channel_layout_default(&parameters->ch_layout, track.channels);
    }
    if (track.rotation != 0) {
        const AVPacketSideData* matrix =
            av_packet_side_data_new(&parameters->coded_side_data, &parameters->nb_coded_side_data,
                                    AV_PKT_DATA_DISPLAYMATRIX, displayMatrixBytes, 0);
        if (matrix == nullptr) {
            throw std::bad_alloc();
        }
        // FFmpeg reads the angle anticlockwise, but writes it clockwise.
        av_display_rotation_set(reinterpret_cast<std::int32_t*>(matrix->data),
                                -static_cast<double>(track.rotation));
    }
    if (!track.setup.empty()) {
        void* setup = av_mallocz(track.setup.size() + AV_INPUT_BUFFER_PADDING_SIZE);
        if (setup == nullptr) {
            throw std::bad_alloc();
        }
        std::memcpy(setup, track.setup.data(), track.setup.size());
        parameters->extradata = static_cast<std::uint8_t*>(setup);
        parameters->extradata_size = static_cast<int>(track.setup.size());
    }
    return parameters;
}

Packet fromFfmpeg(const AVPacket& packet) {
    return {.track = 0,
            .pts = packet.pts,
            .dts = packet.dts,
            .ticks = packet.duration,
            .captured = {},
            .key = (packet.flags & AV_PKT_FLAG_KEY) != 0,
            .hidden = (packet.flags & AV_PKT_FLAG_DISCARD) != 0,
            .data = toString({packet.data, static_cast<std::size_t>(packet.size)})};
}

Result<PacketHandle> toFfmpeg(const Packet& packet) {
    PacketHandle made(av_packet_alloc());
    if (!made) {
        throw std::bad_alloc();
    }
    CENTIPEDE_CHECK(checkFfmpeg(av_new_packet(made.get(), static_cast<int>(packet.data.size())),
                                Fault::Internal, "could not allocate a packet"));
    std::memcpy(made->data, packet.data.data(), packet.data.size());
    made->pts = packet.pts;
    made->dts = packet.dts;
    made->duration = packet.ticks;
    made->flags = packet.key ? AV_PKT_FLAG_KEY : 0;
    return made;
}

} // namespace centipede
