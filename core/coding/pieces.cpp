#include "core/coding/pieces.hpp"

#include <bit>

namespace centipede {

std::vector<std::size_t> shardsIn(ShardMask shards) {
    std::vector<std::size_t> numbers;
    for (; shards != 0; shards &= shards - 1) {
        numbers.push_back(static_cast<std::size_t>(std::countr_zero(shards)));
    }
    return numbers;
}

std::vector<ShardMask> piecesOf(ShardMask shards, std::span<const std::string> circles) {
    std::vector<ShardMask> pieces;
    while (shards != 0) {
        const auto first = static_cast<std::size_t>(std::countr_zero(shards));
        ShardMask piece = maskOf(first);
        for (const std::size_t other : shardsIn(shards)) {
            piece |=
                !circles[first].empty() && circles[other] == circles[first] ? maskOf(other) : 0;
        }
        pieces.push_back(piece);
        shards &= ~piece;
    }
    return pieces;
}

std::vector<ShardMask> combinedChunksOf(Code code, std::span<const std::string> circles) {
    std::vector<ShardMask> chunks;
    for (std::size_t group = 0; group < code.locals; ++group) {
        for (const ShardMask piece : piecesOf(code.group(group), circles)) {
            if (std::popcount(piece) > 1 && piece != code.group(group)) {
                chunks.push_back(piece);
            }
        }
    }
    return chunks;
}

} // namespace centipede
