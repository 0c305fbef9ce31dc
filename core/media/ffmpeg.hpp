// Handles, errors and conversions for FFmpeg. Only this folder's source files include this.
#pragma once

#include "core/base/c_handle.hpp"
#include "core/base/result.hpp"
#include "core/media/packet.hpp"

extern "C" {
#include <libavcodec/avcodec.h>
#include <libavformat/avformat.h>
#include <libavutil/display.h>
#include <libavutil/imgutils.h>
#include <libswscale/swscale.h>
}

namespace centipede {

using PacketHandle = CHandle<AVPacket, av_packet_free>;
using FrameHandle = CHandle<AVFrame, av_frame_free>;
using CodecHandle = CHandle<AVCodecContext, avcodec_free_context>;
using ParametersHandle = CHandle<AVCodecParameters, avcodec_parameters_free>;
using ScalerHandle = CHandle<SwsContext, sws_freeContext>;

/// FFmpeg's own messages are switched off: ours name the cause, and its may hold an address.
void silenceFfmpeg();

/// Passes if FFmpeg's result is not an error; else "WHAT: its reason".
Status checkFfmpeg(int result, Fault fault, std::string_view what);

inline AVRational timeBaseOf(const Track& track) {
    return {track.tickNumerator, track.tickDenominator};
}

Track toTrack(const AVCodecParameters& parameters, AVRational timeBase);
Result<ParametersHandle> toParameters(const Track& track);

/// Leaves `track` and `captured` for the caller.
Packet fromFfmpeg(const AVPacket& packet);
Result<PacketHandle> toFfmpeg(const Packet& packet);

} // namespace centipede
