// Gets one shard of each of a few parts, in the cheapest way that works: from this node's own disk,
// from a node that has it, from the rest of its group, or by decoding the part. It needs no reading
// key: the signed header has every shard's hash. Owned by one strand.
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
        /// Of those, the ones from other delay circles.
        std::uint64_t bytesCrossed = 0;
        /// They sent a shard or a combined chunk that is not the one that the camera made.
        std::set<CameraId> liars;
    };

    /// It asks as few sources as should do, the nearest first, and others only where those fail it.
    /// `done` may destroy it.
    Rebuild(HolderCircle& circle, ShardStore& store, Mending mending,
            std::function<void(Outcome)> done);

private:
    using Source = std::pair<std::size_t, std::size_t>;

    /// The XOR of some shards, as a circle's lead has sent it.
    struct Chunk {
        ShardMask shards = 0;
        std::string data;
        std::size_t lead = 0;
        /// By the header. One that is not is checked by the shard that it helps to make.
        bool vouched = false;
        bool suspect = false;
    };

    /// What has come of one part, under one header. A camera could have signed two.
    struct Gathered {
        SignedHeader header;
        std::vector<Shard> shards;
        std::vector<Chunk> chunks;

        /// The shards that it has, singly or in a chunk that is not suspect.
        [[nodiscard]] ShardMask covered() const;
    };

    void askMore();
    /// False unless all that the group lacks can be asked for.
    bool askGroup(ShardMask lacking);
    void askToDecode(std::vector<std::size_t> shards);
    void askSingly(Source source);
    void askForCopies(Source source);
    void fetch(std::size_t peer, Sequence first, Sequence last);
    void askToCombine(std::span<const Source> members);

    void count(std::size_t peer, const proto::Frame& answer);
    Gathered* gatheredFor(const SignedHeader& header);
    void keep(std::size_t peer, Shard shard);
    void keepChunk(std::size_t lead, ShardMask shards, Shard chunk);
    void noteAnswered();
    [[nodiscard]] std::optional<Shard> fromChunks(Gathered& part) const;
    void judgeSuspects(const Gathered& part);

    HolderCircle& circle_;
    HeldStretch parts_;
    /// Those that have not been asked for their own shards, the best first.
    std::vector<Source> unasked_;
    std::function<void(Outcome)> done_;
    std::size_t asking_ = 0;
    bool triedCombining_ = false;
    std::set<Sequence> wanted_;
    std::map<Hash, Gathered> gathered_;
    Outcome outcome_;
    Lifetime lifetime_;
};

} // namespace centipede
