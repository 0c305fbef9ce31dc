// Who holds whose shards, and what the planner is asked for. Plain values.
#pragma once

#include "core/coding/code.hpp"

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace centipede {

/// A node that only stores has the code 0,0 and no holders.
struct Placement {
    Code code;
    /// Fleet indexes. Holder i stores shard i.
    std::vector<std::size_t> holders;

    bool operator==(const Placement&) const = default;
};

/// One placement for each camera, in fleet order.
using Schedule = std::vector<Placement>;

/// For each node, the cameras whose shards it holds.
std::vector<std::vector<std::size_t>> ownersByHolder(const Schedule& schedule);

enum class Strategy : std::uint8_t { Spread, Gec, GecStorage, GecDensity, KMeans, Random, Given };

std::string_view nameOf(Strategy strategy);
/// "Spread", "GEC, densest first" and so on, for people.
std::string_view titleOf(Strategy strategy);
Result<Strategy> parseStrategy(std::string_view name);
/// "gec, gec-storage, …", for help texts.
std::string strategyNames();

/// For cameras that do not state their own. Unset: the median of those that do, or a usual figure.
struct Assumptions {
    std::optional<double> storageBytes;
    std::optional<double> bitsPerSecond;
    std::optional<double> linkBitsPerSecond;

    bool operator==(const Assumptions&) const = default;
};

struct PlanRequest {
    /// Unset: 12,8, or the like for a small fleet.
    std::optional<Code> code;
    /// Unset: a quarter more than the schedule needs, shared out by the fleet's storage.
    std::optional<std::size_t> slots;
    Strategy strategy = Strategy::Spread;
    std::uint64_t seed = 1;
    /// Every node must have room for this many days of the shards that it holds.
    std::optional<double> keepDays;
    /// The paper's T_max: the longest that a camera may take to send one part to all its holders.
    std::optional<double> maxDelayMs;
    Assumptions assumed;
    /// In place of `code`, each camera gets one by its priority and the fleet's equipment.
    bool adaptive = false;

    bool operator==(const PlanRequest&) const = default;
};

/// Takes what `parseCode` does, "auto", or "usual" or nothing for the default.
Status setCode(PlanRequest& request, std::string_view text);
/// Empty for the default.
std::string codeText(const PlanRequest& request);

} // namespace centipede
