// Parts and shards, and the checks that anyone can make on them with no key.
#pragma once

#include "core/base/ids.hpp"
#include "core/base/time.hpp"
#include "core/coding/code.hpp"
#include "core/crypto/keys.hpp"
#include "core/media/packet.hpp"

#include <map>
#include <optional>
#include <span>
#include <string>
#include <vector>

namespace centipede {

inline constexpr std::uint32_t partVersion = 1;
/// A part is cut early at this size, so its body is at most this or one packet, and its envelope.
inline constexpr std::size_t partCutBytes = 4 * mebibyte;
inline constexpr std::size_t maxBodyBytes = 12 * mebibyte;

/// One camera's packets over a short time, in the clear.
struct Part {
    Tracks tracks;
    std::vector<Packet> packets;
    /// Within a run, each part starts no earlier than the one before it ends.
    TimeRange time;
    bool last = false;
    /// The camera did not know the time, and counted on from the last that it knew.
    bool timeUncertain = false;

    bool operator==(const Part&) const = default;
};

struct PartHeader {
    CameraId camera;
    RunId run{};
    Sequence sequence = 0;
    WallTime runStart;
    TimeRange time;
    /// The part with the key frame that this one's first packet needs.
    Sequence keyFramePart = 0;
    std::optional<WallTime> firstKeyFrame;
    Code code;
    Cipher cipher = Cipher::Aes256Gcm;
    std::size_t bodySize = 0;
    /// With those of the reserve.
    std::vector<Hash> shardHashes;
    Hash keyCommitment{};
    std::optional<Hash> previous;
    PublicKey signer{};
    bool last = false;
    bool timeUncertain = false;
    /// The hash of each combined chunk, by the shards whose XOR it is.
    std::map<ShardMask, Hash> combined;

    [[nodiscard]] std::size_t shardSize() const { return (bodySize + code.k - 1) / code.k; }
};

/// A header, with the exact bytes that were signed.
class SignedHeader {
public:
    static Result<SignedHeader> sign(PartHeader fields, const SigningKey& key);
    /// Checks the form, not the signature.
    static Result<SignedHeader> parse(std::string encoded, std::string_view signature);

    const PartHeader* operator->() const { return &fields_; }
    const PartHeader& operator*() const { return fields_; }
    [[nodiscard]] const std::string& encoded() const { return encoded_; }
    [[nodiscard]] const Signature& signature() const { return signature_; }
    /// What the next part's `previous` holds.
    [[nodiscard]] const Hash& hash() const { return hash_; }

    /// That `signer` signed it. Whether that key is the camera's is for its certificate to say.
    [[nodiscard]] bool isAuthentic() const;

private:
    SignedHeader(PartHeader fields, std::string encoded);

    PartHeader fields_;
    std::string encoded_;
    Hash hash_;
    Signature signature_{};
};

struct Shard {
    SignedHeader header;
    std::size_t index = 0;
    std::string data;

    /// That the data is what the header says it is.
    [[nodiscard]] bool isIntact() const;
};

/// Their numbers, in the same order.
std::vector<std::size_t> indexesOf(std::span<const Shard> shards);

struct SealedPart {
    SignedHeader header;
    /// All n, end to end.
    Bytes shards;

    [[nodiscard]] ByteView shardData(std::size_t index) const {
        return ByteView(shards).subspan(index * header->shardSize(), header->shardSize());
    }
    [[nodiscard]] Shard shard(std::size_t index) const {
        return {.header = header, .index = index, .data = toString(shardData(index))};
    }
};

/// The newest part that a camera has sealed.
struct ChainHead {
    RunId run{};
    Sequence sequence = 0;
    WallTime runStart;
    WallTime end;
    Hash hash{};

    bool operator==(const ChainHead&) const = default;
};

ChainHead chainHeadOf(const SignedHeader& header);

} // namespace centipede
