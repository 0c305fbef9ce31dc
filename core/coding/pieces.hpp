// How a locally repairable code's groups fall into delay circles.
#pragma once

#include "core/coding/code.hpp"

#include <span>
#include <string>
#include <vector>

namespace centipede {

/// Splits the shards into those that share a circle. `circles` has each shard's; one that is empty
/// is shared with no other.
std::vector<ShardMask> piecesOf(ShardMask shards, std::span<const std::string> circles);

/// The pieces of several shards, in every group, whose XOR a repair may ask for: the paper's
/// combined chunks. A whole group's is zero, and is left out.
std::vector<ShardMask> combinedChunksOf(Code code, std::span<const std::string> circles);

/// The shards' numbers, in order.
std::vector<std::size_t> shardsIn(ShardMask shards);

} // namespace centipede
