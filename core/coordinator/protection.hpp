// How well each camera's footage is really protected, by what its holders have found on their
// disks.
#pragma once

#include "core/coordinator/roster.hpp"

namespace centipede {

struct Protection {
    /// Of the nodes in reach.
    std::set<KeeperSet> keepers;
    /// The fewest shards that any part could lose of those in reach. Negative if it has too few.
    int spareShards = 0;
    std::uint64_t missingShards = 0;
    std::uint64_t lostParts = 0;
    /// Every holder is in reach, and has every part up to this time that can be rebuilt.
    std::optional<WallTime> completeTo;
};

Protection protectionOf(const Roster& roster, std::size_t camera);

/// Every camera's, for those who look each second. It works out only what may have changed.
class Protections {
public:
    explicit Protections(const Roster& roster) : roster_(roster) {}

    /// By camera.
    const std::vector<Protection>& current();

private:
    /// What a node's part in them was worked out from.
    struct Basis {
        Placed placed;
        bool inReach = false;
        std::uint64_t stocksHeard = 0;
    };

    const Roster& roster_;
    Epoch epoch_ = 0;
    std::vector<Basis> bases_;
    std::vector<Protection> protections_;
};

/// Nothing where some part has too few shards in reach.
std::optional<double> safeRadiusOf(const Roster& roster, const Protection& protection);

/// Of what it records now, if it has said that some of its holders are out of its reach.
std::optional<double> shelteredRadiusOf(const Roster& roster, std::size_t camera);

/// Why a node should not be given shards; empty if it may be.
std::string whyUnfit(const Roster& roster, std::size_t node);
/// The same for any job, an archive's included.
std::string whyOutOfService(const Roster& roster, std::size_t node);

} // namespace centipede
