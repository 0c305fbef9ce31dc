// Turns a request into a code and each node's slots.
#pragma once

#include "core/planning/equipment.hpp"

namespace centipede {

/// A request with its defaults filled in.
struct Provision {
    Code code;
    std::vector<std::size_t> slots;

    bool operator==(const Provision&) const = default;
};

inline constexpr double maxKeepDays = 3650;

/// How many nodes every camera can choose its holders from.
std::size_t countChoices(const Fleet& fleet);
/// 12,8, or the like where a camera has fewer others to choose from.
Code usualCodeFor(std::size_t others);

Result<Provision> provisionFor(const Fleet& fleet, const PlanRequest& request);

/// The fleet's `holders` column, checked against the code.
Result<Schedule> readGivenSchedule(const Fleet& fleet, Code code);

} // namespace centipede
