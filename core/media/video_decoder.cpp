#include "core/media/video_decoder.hpp"

#include "core/media/ffmpeg.hpp"

namespace centipede {
namespace {

/// Twice an 8K picture.
constexpr std::int64_t maxPixels = std::int64_t{2} * 7680 * 4320;

Status checkDecoding(int result) {
    return checkFfmpeg(result, Fault::Corrupt, "could not decode the video");
}

} // namespace

struct VideoDecoder::State {
    CodecHandle codec;
    FrameHandle current{av_frame_alloc()};
    FrameHandle incoming{av_frame_alloc()};
    FrameHandle converted{av_frame_alloc()};
    ScalerHandle scaler;
};

Result<VideoDecoder> VideoDecoder::create(const Track& track) {
    silenceFfmpeg();
    CENTIPEDE_TRY(const ParametersHandle parameters, toParameters(track));
    const AVCodec* decoder = avcodec_find_decoder(parameters->codec_id);
    if (decoder == nullptr || decoder->type != AVMEDIA_TYPE_VIDEO) {
        return fail(Fault::NotFound, "FFmpeg has no decoder for {} video", track.codec);
    }
    auto state = std::make_unique<State>();
    state->codec.reset(avcodec_alloc_context3(decoder));
    if (!state->codec || !state->current || !state->incoming || !state->converted) {
        throw std::bad_alloc();
    }
    CENTIPEDE_CHECK(
        checkDecoding(avcodec_parameters_to_context(state->codec.get(), parameters.get())));
    state->codec->max_pixels = maxPixels;
    CENTIPEDE_CHECK(checkDecoding(avcodec_open2(state->codec.get(), decoder, nullptr)));
    return VideoDecoder(std::move(state));
}

VideoDecoder::VideoDecoder(std::unique_ptr<State> state) : state_(std::move(state)) {}
VideoDecoder::VideoDecoder(VideoDecoder&&) noexcept = default;
VideoDecoder& VideoDecoder::operator=(VideoDecoder&&) noexcept = default;
VideoDecoder::~VideoDecoder() = default;

Status VideoDecoder::send(const Packet& packet) {
    CENTIPEDE_TRY(const PacketHandle made, toFfmpeg(packet));
    // The decoder hands each picture its packet's pts, so this carries the time through reordering.
    made->pts = toMicros(packet.captured);
    made->dts = AV_NOPTS_VALUE;
    made->flags |= packet.hidden ? AV_PKT_FLAG_DISCARD : 0;
    return checkDecoding(avcodec_send_packet(state_->codec.get(), made.get()));
}

Status VideoDecoder::sendEnd() {
    return checkDecoding(avcodec_send_packet(state_->codec.get(), nullptr));
}

Result<std::optional<WallTime>> VideoDecoder::advance() {
    const int result = avcodec_receive_frame(state_->codec.get(), state_->incoming.get());
    if (result == AVERROR(EAGAIN) || result == AVERROR_EOF) {
        return std::nullopt;
    }
    CENTIPEDE_CHECK(checkDecoding(result));
    std::swap(state_->current, state_->incoming);
    return fromMicros(state_->current->pts);
}

Result<Picture> VideoDecoder::picture() {
    const AVFrame& frame = *state_->current;
    state_->scaler.reset(sws_getCachedContext(state_->scaler.release(), frame.width, frame.height,
                                              static_cast<AVPixelFormat>(frame.format), frame.width,
                                              frame.height, AV_PIX_FMT_RGB32, SWS_BILINEAR, nullptr,
                                              nullptr, nullptr));
    // The scaler may write past a row's end, so it gets FFmpeg's own padded buffer.
    AVFrame& converted = *state_->converted;
    av_frame_unref(&converted);
    CENTIPEDE_CHECK(checkDecoding(state_->scaler
                                      ? sws_scale_frame(state_->scaler.get(), &converted, &frame)
                                      : AVERROR(EINVAL)));
    Picture picture{.width = frame.width,
                    .height = frame.height,
                    .pixels = std::vector<std::uint32_t>(static_cast<std::size_t>(frame.width) *
                                                         static_cast<std::size_t>(frame.height)),
                    .captured = fromMicros(frame.pts)};
    const int rowBytes = frame.width * 4;
    av_image_copy_plane(reinterpret_cast<std::uint8_t*>(picture.pixels.data()), rowBytes,
                        converted.data[0], converted.linesize[0], rowBytes, frame.height);
    return picture;
}

} // namespace centipede
