#include "core/media/picture_setup.hpp"
#include <algorithm>
#include <ranges>

namespace centipede {
namespace {

std::string newSetupIn(const AVPacket& packet) {
    std::size_t size = 0;
    const std::uint8_t* bytes = av_packet_get_side_data(&packet, AV_PKT_DATA_NEW_EXTRADATA, &size);
    return bytes != nullptr ? toString({bytes, size}) : "";
}

/// Cameras repeat their parameter sets in other orders, and with other start codes.
bool addsNothing(std::string_view setup, std::string_view known) {
    return std::ranges::all_of(
        std::views::split(setup, std::string_view("\0\0\1", 3)), [known](const auto& piece) {
            const std::string_view unit(piece.begin(), piece.end());
            return known.contains(unit.substr(0, unit.find_last_not_of('\0') + 1));
        });
}

/// Decodes the one picture, which every codec allows and no parser does for all of them.
bool measure(const AVPacket& keyFrame, Track& track) {
    const auto parameters = toParameters(track);
    const AVCodec* codec = parameters ? avcodec_find_decoder((*parameters)->codec_id) : nullptr;
    const CodecHandle decoder(codec != nullptr ? avcodec_alloc_context3(codec) : nullptr);
    const FrameHandle frame(av_frame_alloc());
    if (!decoder || avcodec_parameters_to_context(decoder.get(), parameters->get()) < 0 ||
        avcodec_open2(decoder.get(), codec, nullptr) < 0 ||
        avcodec_send_packet(decoder.get(), &keyFrame) < 0) {
        return false;
    }
    avcodec_send_packet(decoder.get(), nullptr);
    if (avcodec_receive_frame(decoder.get(), frame.get()) < 0) {
        return false;
    }
    track.width = frame->width;
    track.height = frame->height;
    return true;
}

} // namespace

PictureSetup::PictureSetup(const AVCodecParameters& parameters) {
    // Length-prefixed streams, which begin their set-up with a 1, announce changes themselves.
    const bool prefixed = parameters.extradata_size > 0 && *parameters.extradata == 1;
    AVBSFContext* made = nullptr;
    if (!prefixed && av_bsf_alloc(av_bsf_get_by_name("extract_extradata"), &made) >= 0) {
        extractor_.reset(made);
        if (avcodec_parameters_copy(made->par_in, &parameters) < 0 || av_bsf_init(made) < 0) {
            extractor_.reset();
        }
    }
}

std::string PictureSetup::setupIn(const AVPacket& packet) {
    const PacketHandle copy(extractor_ ? av_packet_clone(&packet) : nullptr);
    if (copy && av_bsf_send_packet(extractor_.get(), copy.get()) >= 0 &&
        av_bsf_receive_packet(extractor_.get(), copy.get()) >= 0) {
        return newSetupIn(*copy);
    }
    return newSetupIn(packet);
}

bool PictureSetup::follow(const AVPacket& keyFrame, Track& track) {
    Track next = track;
    if (std::string setup = setupIn(keyFrame); !addsNothing(setup, track.setup)) {
        next.setup = std::move(setup);
    }
    if ((!measured_ || next != track) && measure(keyFrame, next)) {
        measured_ = true;
        track = std::move(next);
    }
    return measured_;
}

} // namespace centipede
