#include "tests/support/made_up.hpp"

#include "tests/support/testing.hpp"

namespace centipede::test {

Fleet scatteredFleet(std::size_t count, std::uint64_t seed, double sideM) {
    SeededRandom random(seed);
    const LocalPlane plane({.lat = 48, .lon = 11});
    Fleet fleet(count);
    for (std::size_t i = 0; i < count; ++i) {
        fleet[i].id = CameraId(fmt::format("c{}", i));
        fleet[i].position = plane.toGlobe({random.between(0, sideM), random.between(0, sideM)});
    }
    return fleet;
}

Tracks madeUpTracks() {
    return {{.codec = "h264", .tickDenominator = 10, .setup = "setup", .width = 64, .height = 48}};
}

Packet madeUpPacket(std::size_t index, WallTime start, std::uint64_t salt) {
    SeededRandom random(index * 1000 + salt);
    Bytes data(100 + random.below(400));
    random.fill(data);
    const auto tick = static_cast<std::int64_t>(index);
    return {.pts = tick,
            .dts = tick,
            .ticks = 1,
            .captured = start + tick * 100ms,
            .key = index % 20 == 0,
            .data = toString(data)};
}

Part madeUpPart(std::size_t index, WallTime start) {
    Part part{.tracks = madeUpTracks()};
    for (std::size_t frame = 0; frame < 5; ++frame) {
        part.packets.push_back(madeUpPacket(index * 5 + frame, start));
    }
    part.time = {part.packets.front().captured, part.packets.front().captured + 500ms};
    return part;
}

SealingCamera::SealingCamera(const std::string& name, Cipher cipher)
    : authority(must(makeAuthority(secureRandom(), systemTime()))),
      credentials(must(enrol(authority, {Role::Node, name}, secureRandom(), systemTime()))),
      reader(must(ReadingKey::generate(secureRandom()))),
      sealer(CameraId(name), credentials.key, cipher, secureRandom()) {}

SealedPart SealingCamera::next(Code code) {
    return must(sealer.seal(madeUpPart(sealed++, start), code, {reader.publicKey()}));
}

} // namespace centipede::test
