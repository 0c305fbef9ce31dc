#include "core/media/frame_digest.hpp"

#include <ranges>

namespace centipede {
namespace {

constexpr std::size_t mostParameterSets = 4096;

/// Takes a big-endian number off the front; zero if there is too little left.
std::size_t takeNumber(std::string_view& rest, std::size_t bytes) {
    std::size_t number = 0;
    for (const std::uint8_t byte : asBytes(rest.substr(0, bytes))) {
        number = (number << 8U) | byte;
    }
    const bool whole = rest.size() >= bytes;
    rest.remove_prefix(std::min(bytes, rest.size()));
    return whole ? number : 0;
}

std::string_view withoutPadding(std::string_view unit) {
    return unit.substr(0, unit.find_last_not_of('\0') + 1);
}

std::string_view withoutAdts(std::string_view packet) {
    const ByteView bytes = asBytes(packet);
    const bool framed = bytes.size() > 9 && bytes[0] == 0xff && (bytes[1] & 0xf6U) == 0xf0;
    return framed ? packet.substr((bytes[1] & 1U) != 0 ? 7 : 9) : packet;
}

} // namespace

FrameDigester::FrameDigester(const Track& track) {
    if (track.codec == "aac") {
        codec_ = Codec::Aac;
    } else if (track.codec == "h264" || track.codec == "hevc") {
        codec_ = track.codec == "h264" ? Codec::H264 : Codec::H265;
        readSetup(track.setup);
    }
}

/// ISO/IEC 14496-15's configuration records, or else units behind start codes.
void FrameDigester::readSetup(std::string_view setup) {
    const std::size_t fixedBytes = codec_ == Codec::H264 ? 5 : 22;
    if (setup.size() <= fixedBytes || setup.front() != 1) {
        digest(setup);
        return;
    }
    lengthBytes_ = (asBytes(setup)[fixedBytes - 1] & 3U) + 1;
    setup.remove_prefix(fixedBytes);
    const auto takeUnits = [&](std::size_t count) {
        for (; count > 0 && !setup.empty(); --count) {
            const std::size_t size = takeNumber(setup, 2);
            const std::string_view unit = withoutPadding(setup.substr(0, size));
            setup.remove_prefix(std::min(size, setup.size()));
            if (isParameterSet(unit)) {
                parameterSets_.emplace(unit);
            }
        }
    };
    if (codec_ == Codec::H264) {
        takeUnits(takeNumber(setup, 1) & 31U);
        takeUnits(takeNumber(setup, 1));
        return;
    }
    for (std::size_t arrays = takeNumber(setup, 1); arrays > 0; --arrays) {
        takeUnits(takeNumber(setup, 3) & 0xffffU);
    }
}

bool FrameDigester::isParameterSet(std::string_view unit) const {
    const unsigned first = unit.empty() ? 0 : asBytes(unit).front();
    const unsigned type = codec_ == Codec::H264 ? first & 31U : (first >> 1U) & 63U;
    return codec_ == Codec::H264 ? type == 7 || type == 8 : type >= 32 && type <= 34;
}

std::optional<std::vector<std::string_view>> FrameDigester::unitsOf(std::string_view data) const {
    std::vector<std::string_view> units;
    if (lengthBytes_ == 0) {
        for (const auto& piece : std::views::split(data, std::string_view("\0\0\1", 3))) {
            units.push_back(withoutPadding({piece.begin(), piece.end()}));
        }
        return units;
    }
    while (!data.empty()) {
        const std::size_t size = takeNumber(data, lengthBytes_);
        if (size > data.size()) {
            return std::nullopt;
        }
        units.push_back(withoutPadding(data.substr(0, size)));
        data.remove_prefix(size);
    }
    return units;
}

Hash FrameDigester::digest(std::string_view packet) {
    const auto units =
        codec_ == Codec::H264 || codec_ == Codec::H265 ? unitsOf(packet) : std::nullopt;
    if (!units) {
        return sha256(
            {asBytes("whole"), asBytes(codec_ == Codec::Aac ? withoutAdts(packet) : packet)});
    }
    Bytes hashes;
    for (const std::string_view unit : *units) {
        if (isParameterSet(unit) && parameterSets_.size() < mostParameterSets) {
            parameterSets_.emplace(unit);
        } else if (!unit.empty()) {
            std::ranges::copy(sha256({asBytes(unit)}), std::back_inserter(hashes));
        }
    }
    return sha256({asBytes("units"), hashes});
}

} // namespace centipede
