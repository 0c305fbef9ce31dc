// An erasure code's shape.
#pragma once

#include "core/base/result.hpp"

#include <cstddef>
#include <string_view>

namespace centipede {

/// Reed-Solomon: n shards, of which any k rebuild the part.
struct Code {
    /// Shard numbers are elements of GF(2^8).
    static constexpr std::size_t maxShards = 255;

    std::size_t n = 0;
    std::size_t k = 0;

    [[nodiscard]] bool isValid() const { return k >= 1 && k <= n && n <= maxShards; }
    /// How many holders may be lost.
    [[nodiscard]] std::size_t spare() const { return n - k; }
    bool operator==(const Code&) const = default;
};

/// Reads "N,K".
Result<Code> parseCode(std::string_view text);

} // namespace centipede
