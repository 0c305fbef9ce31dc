// Who holds whose shards, and what the planner is asked for. Plain values.
#pragma once

#include "core/coding/code.hpp"

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace centipede {

struct Placement {
    Code code;
    /// Fleet indexes. Holder i stores shard i.
    std::vector<std::size_t> holders;

    bool operator==(const Placement&) const = default;
};

/// One placement for each camera, in fleet order.
using Schedule = std::vector<Placement>;

enum class Strategy : std::uint8_t { Spread, Gec, GecStorage, GecDensity, KMeans, Random, Given };

std::string_view nameOf(Strategy strategy);
Result<Strategy> parseStrategy(std::string_view name);
/// "gec, gec-storage, …", for help texts.
std::string strategyNames();

struct PlanRequest {
    /// Unset: 12,8, or the like for a small fleet.
    std::optional<Code> code;
    /// Unset: a quarter more than the schedule needs, shared out by the fleet's storage.
    std::optional<std::size_t> slots;
    Strategy strategy = Strategy::Spread;
    std::uint64_t seed = 1;

    bool operator==(const PlanRequest&) const = default;
};

} // namespace centipede
