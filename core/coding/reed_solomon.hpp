// Systematic Reed-Solomon coding on ISA-L. Immutable once made, so threads may share one.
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

class ReedSolomon {
public:
    /// The code must be valid.
    explicit ReedSolomon(Code code);

    [[nodiscard]] Code code() const { return code_; }
    [[nodiscard]] std::size_t shardSize(std::size_t dataSize) const;

    /// `shards` is n equal shards end to end. Fills the last n - k from the first k.
    void encode(ByteSpan shards) const;

    /// The k data shards end to end, from any k distinct shards of equal size.
    [[nodiscard]] Result<Bytes> decode(std::span<const NumberedShard> shards) const;

private:
    Code code_;
    /// n rows of k. Cauchy, since every k rows of it can be inverted, whatever n and k are.
    Bytes matrix_;
    Bytes parityTables_;
};

} // namespace centipede
