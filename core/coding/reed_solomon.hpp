// Systematic Reed-Solomon coding on ISA-L, and the locally repairable code that is made from it.
// Immutable once made, so threads may share one.
#pragma once

#include "core/base/bytes.hpp"
#include "core/base/result.hpp"
#include "core/coding/code.hpp"

#include <span>

namespace centipede {

struct NumberedShard {
    std::size_t index = 0;
    ByteView bytes;
};

/// What data shard `column` is multiplied by in shard `row`. The code must be valid.
std::uint8_t coefficientOf(Code code, std::size_t row, std::size_t column);

/// Places in `shards`, the earliest that will do, of k that rebuild a part. Fewer if none do.
std::vector<std::size_t> chooseSources(Code code, std::span<const std::size_t> shards);

/// From shards with these numbers, which may repeat.
inline bool canRebuild(Code code, std::span<const std::size_t> shards) {
    return shards.size() >= code.k && chooseSources(code, shards).size() == code.k;
}

/// Of pieces of equal size.
Bytes xorOf(std::span<const ByteView> pieces);

class ReedSolomon {
public:
    /// The code must be valid.
    explicit ReedSolomon(Code code);

    [[nodiscard]] Code code() const { return code_; }
    [[nodiscard]] std::size_t shardSize(std::size_t dataSize) const;

    /// `shards` is n equal shards end to end. Fills the last n - k from the first k.
    void encode(ByteSpan shards) const;
    /// Any one shard, a reserve one included, from the k data shards end to end.
    [[nodiscard]] Bytes encodeOne(ByteView data, std::size_t index) const;

    /// The k data shards end to end, from distinct shards of equal size that can rebuild them.
    [[nodiscard]] Result<Bytes> decode(std::span<const NumberedShard> shards) const;

private:
    Code code_;
    Bytes parityTables_;
};

} // namespace centipede
