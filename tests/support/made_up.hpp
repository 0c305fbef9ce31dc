// Small fleets, parts and keys for tests.
#pragma once

#include "core/crypto/certificate.hpp"
#include "core/fleet/fleet.hpp"
#include "core/part/sealing.hpp"

namespace centipede::test {

/// Cameras c0, c1, … scattered over a square of that side.
Fleet scatteredFleet(std::size_t count, std::uint64_t seed = 1, double sideM = 4000);

Tracks madeUpTracks();

/// Frame `index` of a stream with ten frames a second and a key frame every twenty. Its bytes
/// follow from the index and the salt.
Packet madeUpPacket(std::size_t index, WallTime start, std::uint64_t salt = 0);

/// Five of those frames.
Part madeUpPart(std::size_t index, WallTime start);

/// A site's keys, and one camera of it that seals made-up parts.
struct SealingCamera {
    static constexpr WallTime start{1'800'000'000s};

    explicit SealingCamera(const std::string& name = "c0", Cipher cipher = Cipher::Aes256Gcm);

    SealedPart next(Code code = {.n = 5, .k = 3});

    Credentials authority;
    Credentials credentials;
    ReadingKey reader;
    Sealer sealer;
    std::size_t sealed = 0;
};

} // namespace centipede::test
