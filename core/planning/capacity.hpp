// What a schedule asks of each node's card and link. Plain values.
#pragma once

#include "core/planning/equipment.hpp"

namespace centipede {

struct NodeCapacity {
    /// How many cameras' shards it holds.
    std::size_t held = 0;
    double uplinkBitsPerSecond = 0;
    double downlinkBitsPerSecond = 0;
    /// The shards that it holds, and its own spool.
    double writtenBytesPerDay = 0;
    /// Of the shards that it holds. Infinite if it holds none.
    double daysHeld = 0;
    /// Of its own footage, on all its holders. Infinite for a node that only stores.
    double daysKept = 0;
    /// The paper's T_i: the time to send one part to each holder in turn.
    double sendingMs = 0;
    /// The larger of its uplink and downlink, as a share of its link.
    double linkUse = 0;
};

struct Capacity {
    Equipment equipment;
    std::vector<NodeCapacity> nodes;
    /// The nodes with the fewest days held, the longest sending, and the fullest link.
    std::size_t fullest = 0;
    std::size_t slowest = 0;
    std::size_t busiest = 0;

    /// Every camera's footage is kept, with all its shards, for at least this long.
    [[nodiscard]] double daysKept() const { return nodes[fullest].daysHeld; }
    /// The largest of one figure.
    [[nodiscard]] double most(double NodeCapacity::* figure) const;
    /// How many nodes have more traffic than their link can carry.
    [[nodiscard]] std::size_t overloadedLinks() const;
};

Capacity capacityOf(const Fleet& fleet, const Schedule& schedule, const Assumptions& assumed = {});

} // namespace centipede
