// Rebuilds one shard of each of a few parts from other nodes' shards. It needs no reading key: the
// signed header has every shard's hash. Owned by one strand.
#pragma once

#include "core/healing/circle.hpp"

namespace centipede {

/// Nothing unless the shards are enough, and give the shard that the header promises.
std::optional<Shard> rebuildShard(std::span<const Shard> shards, std::size_t index);

class Rebuild {
public:
    struct Outcome {
        std::vector<std::pair<Shard, Certificate>> shards;
        std::uint64_t bytesRead = 0;
    };

    /// It asks as few sources as should do, and others only where those fail it. `done` may
    /// destroy it.
    Rebuild(HolderCircle& circle, ShardStore& store, Mending mending,
            std::function<void(Outcome)> done);

private:
    void askNext();
    void fetch(std::size_t peer, Sequence first);
    void keep(Shard shard);
    void settle();

    HolderCircle& circle_;
    Mending mending_;
    std::function<void(Outcome)> done_;
    std::size_t nextSource_ = 0;
    std::size_t asking_ = 0;
    std::set<Sequence> wanted_;
    /// By their header, since a camera could have signed two for one part.
    std::map<Hash, std::vector<Shard>> gathered_;
    Outcome outcome_;
    Lifetime lifetime_;
};

} // namespace centipede
