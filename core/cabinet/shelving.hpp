// A node's stores for the drive, which are synced together and give back the room of what is
// erased. Owned by one strand.
#pragma once

#include "core/net/strand.hpp"
#include "core/store/keyed_log.hpp"
#include "core/store/shard_store.hpp"

namespace centipede::drive {

/// Small, since deleting one file copies the rest of the log files that it is in.
inline constexpr std::uint64_t shardFileBytes = 4 * mebibyte;

struct Stores {
    static Result<Stores> open(Disk& disk, const LogOwner& owner);

    std::unique_ptr<Disk> section;
    ShardStore shards;
    /// Dockets, key shares and clues.
    KeyedLog records;
    KeyedLog mail;
};

class Shelving {
public:
    using Done = std::function<void(Status)>;

    /// The certificate stands as the signer of the shards that it moves.
    Shelving(Strand& strand, Stores& stores, Certificate authority)
        : strand_(strand), stores_(stores), authority_(std::move(authority)) {}

    /// Calls back once all that is written is durable, or has failed to be.
    void sync(Done done = {});
    /// The same, but it also waits a few seconds for what is erased to leave the disk.
    void settle(Done done);

private:
    void cycle();
    void conclude(const Status& synced, const std::array<std::optional<FileNumber>, 3>& salvaged);

    Strand& strand_;
    Stores& stores_;
    Certificate authority_;
    bool cycling_ = false;
    /// For the next cycle, and for the one that is under way.
    std::vector<Done> waiting_;
    std::vector<Done> covered_;
    bool salvaging_ = false;
    Lifetime lifetime_;
};

} // namespace centipede::drive
