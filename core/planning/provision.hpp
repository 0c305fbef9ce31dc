// Turns a request into a code and each node's slots.
#pragma once

#include "core/planning/equipment.hpp"

namespace centipede {

/// A request with its defaults filled in.
struct Provision {
    /// The site's. With adaptive codes, the usual one that bounds them.
    Code code;
    std::vector<std::size_t> slots;
    /// Each camera's own.
    std::vector<Code> codes;

    bool operator==(const Provision&) const = default;
};

inline constexpr double maxKeepDays = 3650;

/// How many nodes every camera can choose its holders from.
std::size_t countChoices(const Fleet& fleet);
/// 12,8, or the like where a camera has fewer others to choose from.
Code usualCodeFor(std::size_t others);

/// Each camera's: its own if it names one, or else an adaptive one or the site's.
std::vector<Code> codesFor(const Fleet& fleet, const PlanRequest& request, Code siteCode);

Result<Provision> provisionFor(const Fleet& fleet, const PlanRequest& request);

/// The code that the request comes to for this fleet, to hold it fixed while something else varies.
std::optional<Code> siteCodeOf(const Fleet& fleet, const PlanRequest& request);

/// The fleet's `holders` column, checked against each camera's own code, or else this one.
Result<Schedule> readGivenSchedule(const Fleet& fleet, Code siteCode);

} // namespace centipede
