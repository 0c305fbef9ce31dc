#include "core/part/messages.hpp"

#include "core/proto/catalog.pb.h"
#include "core/proto/part.pb.h"

namespace centipede {
namespace {

constexpr int maxTracks = 16;

/// Wraps where a hostile value would overflow.
std::int64_t minus(std::int64_t a, std::int64_t b) {
    return static_cast<std::int64_t>(static_cast<std::uint64_t>(a) - static_cast<std::uint64_t>(b));
}

Track trackFrom(const proto::Content::Track& track) {
    return {.kind = track.audio() ? Track::Kind::Audio : Track::Kind::Video,
            .codec = track.codec(),
            .tickNumerator = track.tick_numerator(),
            .tickDenominator = track.tick_denominator(),
            .setup = track.setup(),
            .width = track.width(),
            .height = track.height(),
            .rotation = track.rotation(),
            .sampleRate = track.sample_rate(),
            .channels = track.channels()};
}

} // namespace

void toMessage(Code code, proto::Code& message) {
    message.set_n(static_cast<std::uint32_t>(code.n));
    message.set_k(static_cast<std::uint32_t>(code.k));
    message.set_locals(static_cast<std::uint32_t>(code.locals));
    message.set_reserve(static_cast<std::uint32_t>(code.reserve));
}

Code fromMessage(const proto::Code& message) {
    return {.n = message.n(),
            .k = message.k(),
            .locals = message.locals(),
            .reserve = message.reserve()};
}

void toMessage(const SignedHeader& header, proto::SignedHeader& message) {
    message.set_header(header.encoded());
    message.set_signature(toString(header.signature()));
}

Result<SignedHeader> fromMessage(const proto::SignedHeader& message) {
    return SignedHeader::parse(message.header(), message.signature());
}

void toMessage(Shard shard, proto::Shard& message) {
    toMessage(shard.header, *message.mutable_header());
    message.set_index(static_cast<std::uint32_t>(shard.index));
    message.set_data(std::move(shard.data));
}

Result<Shard> takeFromMessage(proto::Shard& message) {
    CENTIPEDE_TRY(SignedHeader header, fromMessage(message.header()));
    return Shard{.header = std::move(header),
                 .index = message.index(),
                 .data = std::move(*message.mutable_data())};
}

void toMessage(const ChainHead& head, proto::ChainHead& message) {
    message.set_run(toString(head.run));
    message.set_sequence(head.sequence);
    message.set_run_start(toMicros(head.runStart));
    message.set_end(toMicros(head.end));
    message.set_hash(toString(head.hash));
}

std::optional<ChainHead> fromMessage(const proto::ChainHead& message) {
    const auto run = toArray<RunId>(message.run());
    const auto hash = toArray<Hash>(message.hash());
    if (!run || !hash || message.sequence() > maxSequence) {
        return std::nullopt;
    }
    return ChainHead{.run = *run,
                     .sequence = message.sequence(),
                     .runStart = fromMicros(message.run_start()),
                     .end = fromMicros(message.end()),
                     .hash = *hash};
}

void toMessage(Part part, proto::Content& message) {
    for (Track& track : part.tracks) {
        proto::Content::Track& out = *message.add_tracks();
        out.set_audio(track.kind == Track::Kind::Audio);
        out.set_codec(std::move(track.codec));
        out.set_tick_numerator(track.tickNumerator);
        out.set_tick_denominator(track.tickDenominator);
        out.set_setup(std::move(track.setup));
        out.set_width(track.width);
        out.set_height(track.height);
        out.set_rotation(track.rotation);
        out.set_sample_rate(track.sampleRate);
        out.set_channels(track.channels);
    }
    for (Packet& packet : part.packets) {
        proto::Content::Packet& out = *message.add_packets();
        out.set_track(static_cast<std::uint32_t>(packet.track));
        out.set_pts(packet.pts);
        out.set_delay(minus(packet.pts, packet.dts));
        out.set_ticks(packet.ticks);
        out.set_captured((packet.captured - part.time.from).count());
        out.set_key(packet.key);
        out.set_hidden(packet.hidden);
        out.set_data(std::move(packet.data));
    }
}

Result<Part> takeFromMessage(proto::Content& message, const PartHeader& header) {
    Part part{.tracks = {}, .packets = {}, .time = header.time, .last = header.last};
    bool sound = message.tracks_size() > 0 && message.tracks_size() <= maxTracks &&
                 !message.tracks(0).audio();
    for (const proto::Content::Track& track : message.tracks()) {
        sound = sound && track.tick_numerator() > 0 && track.tick_denominator() > 0;
        part.tracks.push_back(trackFrom(track));
    }
    for (proto::Content::Packet& packet : *message.mutable_packets()) {
        sound = sound && packet.track() < part.tracks.size();
        part.packets.push_back(
            {.track = packet.track(),
             .pts = packet.pts(),
             .dts = minus(packet.pts(), packet.delay()),
             .ticks = packet.ticks(),
             .captured = fromMicros(minus(packet.captured(), -toMicros(header.time.from))),
             .key = packet.key(),
             .hidden = packet.hidden(),
             .data = std::move(*packet.mutable_data())});
    }
    if (!sound) {
        return fail(Fault::Corrupt, "its tracks are malformed");
    }
    return part;
}

} // namespace centipede
