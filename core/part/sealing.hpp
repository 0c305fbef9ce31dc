// From packets to signed shards, and back. Each object belongs to one thread.
#pragma once

#include "core/coding/reed_solomon.hpp"
#include "core/part/part.hpp"

#include <span>

namespace centipede {

/// Seals the parts of one run. Its keys live only in memory, so no restart or restored disk can
/// bring one back to be used twice.
class Sealer {
public:
    static constexpr Duration contentKeyLife = 1min;

    Sealer(CameraId camera, SigningKey key, Cipher cipher, Random& random);

    /// Encrypts to the readers, codes, chains and signs. The hashes of the `combined` chunks are
    /// signed too.
    Result<SealedPart> seal(Part part, Code code, const std::vector<PublicKey>& readers,
                            std::span<const ShardMask> combined = {});

private:
    struct ContentKey {
        SecretKey secret;
        WallTime since;
        std::vector<PublicKey> readers;
        std::vector<Bytes> wrapped;
    };

    [[nodiscard]] PartHeader describe(const Part& part, Code code) const;
    Result<ContentKey> makeContentKey(WallTime since, const std::vector<PublicKey>& readers);

    CameraId camera_;
    SigningKey key_;
    Cipher cipher_;
    Random& random_;
    RunId run_;
    std::optional<ContentKey> contentKey_;
    std::optional<ReedSolomon> coder_;
    std::optional<ChainHead> head_;
    Sequence lastKeyFramePart_ = 0;
};

/// A part as its camera sealed it, with the key that opens it and no other.
struct Disclosure {
    SignedHeader header;
    SecretKey key;
    Bytes body;
};

/// That its body is the one whose shards the header names.
bool isSignedBody(const Disclosure& part);
Result<Part> openDisclosed(Disclosure disclosed);

class Opener {
public:
    explicit Opener(ReadingKey key) : key_(std::move(key)) {}

    /// From enough intact shards of one part. Refused means that it is sealed to other readers.
    Result<Part> open(std::span<const Shard> shards) {
        return disclose(shards).and_then(openDisclosed);
    }
    Result<Disclosure> disclose(std::span<const Shard> shards);

private:
    Result<SecretKey> unwrap(std::string_view wrapped, const PartHeader& header);

    ReadingKey key_;
    std::optional<ReedSolomon> coder_;
    /// A content key serves a minute of parts, and unwrapping it costs more than opening one.
    std::string lastWrapped_;
    SecretKey lastUnwrapped_;
};

} // namespace centipede
