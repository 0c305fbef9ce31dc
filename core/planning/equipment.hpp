// What each node has to work with, and what its footage weighs. Plain values.
#pragma once

#include "core/fleet/fleet.hpp"
#include "core/planning/schedule.hpp"

namespace centipede {

/// One figure for every node, whether the list states it or it is assumed.
struct Stated {
    std::vector<double> values;
    /// What the nodes that state none were given, and how many they are.
    double assumed = 0;
    std::size_t assumedFor = 0;

    double operator[](std::size_t node) const { return values[node]; }
};

struct Equipment {
    Stated storageBytes;
    /// Zero for a node that only stores.
    Stated bitsPerSecond;
    Stated linkBitsPerSecond;
};

Equipment equipmentOf(const Fleet& fleet, const Assumptions& assumed);

/// Capacity and delay are reckoned for parts of the default length.
inline constexpr double plannedPartSeconds = 0.5;
inline constexpr double secondsPerDay = 86'400;

/// One shard of one part as it is sent and stored, its signed header included.
double shardBytes(double bitsPerSecond, Code code);
/// What a camera writes to its own spool for one part.
double spooledBytes(double bitsPerSecond, Code code);

} // namespace centipede
