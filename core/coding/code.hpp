// An erasure code's shape.
#pragma once

#include "core/base/result.hpp"

#include <compare>
#include <cstddef>
#include <string>
#include <string_view>

namespace centipede {

/// Some of a locally repairable code's shards, a bit for each.
using ShardMask = std::uint32_t;

constexpr ShardMask maskOf(std::size_t shard) {
    return ShardMask{1} << shard;
}

/// Reed-Solomon: n shards, of which any k rebuild the part. With `locals` it is locally repairable
/// instead: the k data shards are in that many groups, each with an XOR parity, and the shards
/// after those parities are global ones.
struct Code {
    /// Shard numbers are elements of GF(2^8).
    static constexpr std::size_t maxShards = 255;
    /// Every loss that a locally repairable code might survive is tried, so there must not be too
    /// many.
    static constexpr std::size_t maxLocalShards = 32;
    static constexpr std::size_t maxLocalShardsOfAnyRate = 24;
    static constexpr std::size_t maxParitiesBeyond = 8;

    std::size_t n = 0;
    std::size_t k = 0;
    std::size_t locals = 0;
    /// Further Reed-Solomon shards, which the camera signs but does not send. Holders can make them
    /// later, to add protection.
    std::size_t reserve = 0;

    [[nodiscard]] bool isValid() const;
    [[nodiscard]] bool isLocal() const { return locals > 0; }
    [[nodiscard]] std::size_t globals() const { return n - k - locals; }
    /// With the reserve.
    [[nodiscard]] std::size_t signedShards() const { return n + reserve; }
    /// How many holders may be lost, whichever they are.
    [[nodiscard]] std::size_t spare() const { return isLocal() ? globals() + 1 : n - k; }

    /// The data shards of a group, and its parity.
    [[nodiscard]] ShardMask group(std::size_t number) const;
    /// The group that the shard is in. Empty for a global parity, and for plain Reed-Solomon.
    [[nodiscard]] ShardMask groupOf(std::size_t shard) const;

    auto operator<=>(const Code&) const = default;
};

constexpr Code localCode(std::size_t data, std::size_t locals, std::size_t globals) {
    return {.n = data + locals + globals, .k = data, .locals = locals};
}

/// The CLEC paper's code for n nodes, of which one in `alpha` may be faulty, within `gamma` times
/// the storage.
Result<Code> deriveLocalCode(std::size_t n, double alpha, double gamma);

/// Reads "N,K", "lrc:K,L,G" or "clec:N,ALPHA,GAMMA".
Result<Code> parseCode(std::string_view text);
/// As `parseCode` reads it. The reserve is left out.
std::string formatCode(Code code);
/// "Reed-Solomon 12,8", "Locally repairable 12,3,5".
std::string titleOf(Code code);

} // namespace centipede
