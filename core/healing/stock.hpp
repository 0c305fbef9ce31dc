// Compares what a camera's holders have, and works out what one of them should rebuild.
#pragma once

#include "core/store/shard_store.hpp"

namespace centipede {

/// What one node says that it has of the camera.
struct PeerStock {
    CameraId node;
    /// Unset if it did not answer.
    std::optional<std::vector<HeldStretch>> stretches;
};

/// Consecutive parts, all to be rebuilt in the same way.
struct Mending {
    HeldStretch parts;
    /// How many more of their shards could be lost.
    std::size_t margin = 0;
    /// Indexes of peers that have them, each with the shard that it has.
    std::vector<std::pair<std::size_t, std::size_t>> sources;
};

/// Nodes that are all that hold some part, each with a different shard unless one is enough.
struct Keepers {
    std::vector<CameraId> nodes;
    std::size_t k = 0;
    /// Set where it is locally repairable, or has a reserve.
    Code code;
    /// Each node's, where it is locally repairable.
    std::vector<std::size_t> shards;

    auto operator<=>(const Keepers&) const = default;
};

struct StockTaking {
    std::vector<Mending> mendings;
    /// With too few shards among those that answered.
    std::uint64_t lostParts = 0;
    /// The smallest few.
    std::vector<Keepers> keepers;
};

/// The first `holders` peers are the camera's holders, in the order of their shards. The rest are
/// former ones. Reserve shards are wanted as far as they make a part as redundant as `aim` is.
StockTaking takeStock(std::span<const PeerStock> peers, std::size_t holders, std::size_t self,
                      Code aim = {});

} // namespace centipede
