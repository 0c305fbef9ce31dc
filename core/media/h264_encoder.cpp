#include "core/media/h264_encoder.hpp"

#include "core/media/ffmpeg.hpp"
#include "core/media/mp4_writer.hpp"

namespace centipede {
namespace {

Status checkEncoding(int result) {
    return checkFfmpeg(result, Fault::Internal, "could not encode H.264");
}

Result<CodecHandle> openEncoder(const EncodingSettings& settings) {
    silenceFfmpeg();
    const AVCodec* x264 = avcodec_find_encoder_by_name("libx264");
    if (x264 == nullptr) {
        return fail(Fault::NotFound,
                    "this FFmpeg has no libx264, which draws the sample video. Give a video file");
    }
    CodecHandle codec(avcodec_alloc_context3(x264));
    if (!codec) {
        throw std::bad_alloc();
    }
    codec->width = settings.width;
    codec->height = settings.height;
    codec->pix_fmt = AV_PIX_FMT_YUV420P;
    codec->time_base = {1, settings.framesPerSecond};
    codec->framerate = {settings.framesPerSecond, 1};
    codec->gop_size = settings.framesPerKeyFrame;
    codec->max_b_frames = 1;
    codec->thread_count = 1;
    codec->flags |= AV_CODEC_FLAG_GLOBAL_HEADER;
    AVDictionary* options = nullptr;
    av_dict_set(&options, "preset", "ultrafast", 0);
    av_dict_set(&options, "x264-params", "crf=29:deblock=0,0:b-adapt=0", 0);
    const int result = avcodec_open2(codec.get(), x264, &options);
    av_dict_free(&options);
    CENTIPEDE_CHECK(checkEncoding(result));
    return codec;
}

/// Sends a frame, or the end, and writes whatever the encoder has ready.
Status encode(AVCodecContext& codec, const AVFrame* frame, Mp4Writer& writer) {
    CENTIPEDE_CHECK(checkEncoding(avcodec_send_frame(&codec, frame)));
    const PacketHandle encoded(av_packet_alloc());
    while (true) {
        const int result = avcodec_receive_packet(&codec, encoded.get());
        if (result == AVERROR(EAGAIN) || result == AVERROR_EOF) {
            return {};
        }
        CENTIPEDE_CHECK(checkEncoding(result));
        encoded->duration = 1;
        CENTIPEDE_CHECK(writer.write(fromFfmpeg(*encoded)));
    }
}

} // namespace

Status encodeH264(const Path& path, const EncodingSettings& settings,
                  const std::function<const Picture&(int frame)>& draw) {
    CENTIPEDE_TRY(const CodecHandle codec, openEncoder(settings));
    const ParametersHandle parameters(avcodec_parameters_alloc());
    const FrameHandle frame(av_frame_alloc());
    const ScalerHandle scaler(sws_getContext(settings.width, settings.height, AV_PIX_FMT_RGB32,
                                             settings.width, settings.height, codec->pix_fmt,
                                             SWS_FAST_BILINEAR, nullptr, nullptr, nullptr));
    if (!parameters || !frame || !scaler) {
        throw std::bad_alloc();
    }
    CENTIPEDE_CHECK(checkEncoding(avcodec_parameters_from_context(parameters.get(), codec.get())));
    CENTIPEDE_TRY(Mp4Writer writer,
                  Mp4Writer::create(path, {toTrack(*parameters, codec->time_base)}));
    frame->width = settings.width;
    frame->height = settings.height;
    frame->format = codec->pix_fmt;
    CENTIPEDE_CHECK(checkEncoding(av_frame_get_buffer(frame.get(), 0)));

    for (int index = 0; index < settings.frameCount; ++index) {
        const std::array<const std::uint8_t*, 4> planes{
            reinterpret_cast<const std::uint8_t*>(draw(index).pixels.data())};
        const std::array<int, 4> strides{settings.width * 4};
        CENTIPEDE_CHECK(checkEncoding(av_frame_make_writable(frame.get())));
        CENTIPEDE_CHECK(checkEncoding(sws_scale(scaler.get(), planes.data(), strides.data(), 0,
                                                settings.height, frame->data, frame->linesize)));
        frame->pts = index;
        CENTIPEDE_CHECK(encode(*codec, frame.get(), writer));
    }
    CENTIPEDE_CHECK(encode(*codec, nullptr, writer));
    return writer.finish();
}

} // namespace centipede
