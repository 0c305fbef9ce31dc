// Which code a case file gets, and which nodes a drawer goes on.
#pragma once

#include "core/coordinator/filing/ledger.hpp"

namespace centipede::drive {

/// It is in reach, and may be given shards and keys.
bool isAtHand(const Roster& roster, std::size_t node);
/// With its relay key. It is away unless it is worth dialling.
proto::Peer peerOf(const Roster& roster, const std::string& id);

class Placing {
public:
    static constexpr std::size_t mostDrawers = 256;

    Placing(const Roster& roster, const Ledger& ledger);

    /// A drawer for a file of that size and importance. It is a draft if none will do as it is.
    [[nodiscard]] Result<proto::Docket> drawerFor(std::uint64_t bytes, Priority importance) const;
    /// With other holders in place of those, as far as there are any. They become former ones.
    [[nodiscard]] std::optional<proto::Docket> without(const Docket& drawer,
                                                       const std::set<std::string>& gone) const;
    [[nodiscard]] bool hasSpareNodeFor(const Docket& drawer) const;

private:
    [[nodiscard]] Result<Code> codeFor(std::uint64_t bytes, Priority importance) const;
    /// How many of its holders are at hand, and have room for their share of that much.
    [[nodiscard]] std::size_t holdersReady(const Docket& drawer, std::uint64_t bytes) const;
    /// Those with that much room, the emptiest first.
    [[nodiscard]] std::vector<std::size_t> candidates(double bytes) const;
    [[nodiscard]] Result<std::vector<std::size_t>>
    spread(Code code, std::vector<std::size_t> nodes, const std::vector<std::size_t>& kept) const;

    const Roster& roster_;
    const Ledger& ledger_;
    /// For each node at hand: the room that it has left for the drive, and the drawers it is in.
    std::map<std::size_t, std::pair<double, std::size_t>> room_;
};

} // namespace centipede::drive
