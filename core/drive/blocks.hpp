// A file as parts that any holder can keep and mend: its blocks, their two tags, and the proof that
// someone has them all. One thread.
#pragma once

#include "core/coding/reed_solomon.hpp"
#include "core/crypto/deterministic.hpp"
#include "core/crypto/ristretto.hpp"
#include "core/drive/docket.hpp"
#include "core/part/part.hpp"

namespace centipede::drive {

inline constexpr std::size_t blockBytes = 512 * kibibyte;
inline constexpr std::uint64_t mostFileBytes = 16'000'000'000;

/// An empty file has one.
std::uint64_t blocksIn(std::uint64_t fileBytes);
std::size_t bytesInBlock(std::uint64_t fileBytes, std::uint64_t block);

/// It takes so many holders' word for a put to count as stored.
inline std::size_t holdersNeeded(Code code) {
    return code.k + (code.spare() + 1) / 2;
}

struct CodedBlock {
    /// All n, end to end.
    Bytes shards;
    std::vector<Hash> hashes;

    [[nodiscard]] ByteView shard(std::size_t index) const;
};

/// All that follows from the secret that the holders have shares of.
class BlockCoder {
public:
    static Result<BlockCoder> make(const Scalar& secret, Code code, std::uint64_t fileBytes);

    /// `read` fills in the block's own bytes.
    Result<CodedBlock> seal(std::uint64_t block, const std::function<Status(ByteSpan)>& read) const;
    /// From enough intact shards.
    [[nodiscard]] Result<Bytes> open(std::uint64_t block, std::span<const Shard> shards) const;
    /// The paper's second tag, which only someone with the key can make for a first.
    [[nodiscard]] std::string keyTagFor(std::string_view cipherTag) const;

private:
    BlockCoder(const SivKey& key, const SecretKey& tagKey, Code code, std::uint64_t fileBytes)
        : key_(key), tagKey_(tagKey), coder_(code), fileBytes_(fileBytes) {}

    SivKey key_;
    SecretKey tagKey_;
    ReedSolomon coder_;
    std::uint64_t fileBytes_;
};

/// The paper's first tag, over the hash of every shard of every block.
class CipherTag {
public:
    void add(std::span<const Hash> shardHashes);
    [[nodiscard]] std::string finish() const;
    [[nodiscard]] const std::string& blockHashes() const { return blockHashes_; }

private:
    std::string blockHashes_;
};

/// Without its shards' hashes, its signer and the hash of the one before.
PartHeader headerOfBlock(const Docket& content, Code code, std::uint64_t block);
/// It is as that gives it, and signed by the key that the docket names.
bool isBlockOf(const SignedHeader& header, const Docket& content, Code code);

/// Which data shards must be shown, by block and in order.
std::set<std::pair<std::uint64_t, std::size_t>> samplesFor(std::string_view challenge,
                                                           std::uint64_t fileBytes, Code code);
bool provesPossession(const proto::Possession& proof, std::string_view challenge,
                      const Docket& content, Code code);

/// A holder can come by all the shards, but not by the secret. So this person also evaluates the
/// OPRF under it, and the proof is checked against its first commitment.
proto::Evaluation proveSecret(const Scalar& secret, const DocketId& content, std::string_view user,
                              Random& random);
bool provesSecret(const proto::Evaluation& proof, const Docket& content, std::string_view user);

} // namespace centipede::drive
